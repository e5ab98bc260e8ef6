package dev.retc.internal.report;

import dev.retc.internal.identify.Identified;
import dev.retc.internal.identify.Log;
import dev.retc.internal.identify.Uncertain;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Signals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How an identified model meets its log. */
public final class ModelPlots {
  private static final int LAGS = 30;

  /** A longer log is drawn from evenly spread samples. */
  private static final int MOST_POINTS = 4000;

  private ModelPlots() {}

  /** Measured against simulated, the inputs, the step responses, and the residuals. */
  public static List<Plot> of(Identified result) {
    Log log = result.log();
    List<Plot> plots = new ArrayList<>();
    for (int i = 0; i < log.outputs().size(); i++) {
      Plot plot = overTime("y" + (i + 1), "Output", log.outputs().get(i));
      plots.add(
          draw(draw(plot, "measured", log, log.output(i)), "simulated", log, result.simulated(i)));
    }
    for (int q = 0; q < log.inputs().size(); q++) {
      plots.add(
          draw(overTime("u" + (q + 1), "Input", log.inputs().get(q)), "logged", log, log.input(q)));
    }
    for (int i = 0; i < log.outputs().size(); i++) {
      Plot residual = overTime("residual" + (i + 1), "Residual of", log.outputs().get(i));
      plots.add(
          draw(
              residual,
              "measured less simulated",
              log,
              Matrices.minus(log.output(i), result.simulated(i))));
      plots.add(whiteness(result, i));
      for (int q = 0; q < log.inputs().size(); q++) {
        plots.add(stepResponse(result, q, i));
      }
    }
    return plots;
  }

  private static Plot overTime(String name, String kind, Signals.Signal signal) {
    Plot plot = new Plot(name, kind + " " + signal.name(), "time [s]", signal.label());
    plot.onTimeAxis = true;
    return plot;
  }

  private static Plot draw(Plot plot, String label, Log log, double[] signal) {
    int[] steps =
        IntStream.iterate(0, k -> k < signal.length, k -> k + 1 + signal.length / MOST_POINTS)
            .toArray();
    return plot.add(
        label,
        Plot.Style.LINE,
        Arrays.stream(steps).mapToDouble(k -> Numbers.rounded(k * log.period(), 10)).toArray(),
        Arrays.stream(steps).mapToDouble(k -> signal[k]).toArray());
  }

  private static Plot whiteness(Identified result, int i) {
    double[] lags = IntStream.rangeClosed(1, LAGS).asDoubleStream().toArray();
    double chance = 1.96 / Math.sqrt(result.log().length());
    return new Plot(
            "whiteness" + (i + 1),
            "Errors of predicting " + result.log().outputs().get(i).name(),
            "lag [steps]",
            "autocorrelation")
        .add("autocorrelation", Plot.Style.DOTS, lags, result.autocorrelation(i, LAGS))
        .level("chance", Plot.Style.BOUND, lags, chance)
        .level("chance", Plot.Style.BOUND, lags, -chance);
  }

  private static Plot stepResponse(Identified result, int q, int i) {
    Log log = result.log();
    List<Uncertain> response = result.stepResponse(q, i);
    double[] times =
        IntStream.range(0, response.size())
            .mapToDouble(k -> Numbers.rounded(k * log.period() * result.responseStride(), 10))
            .toArray();
    Plot plot =
        new Plot(
            "step-u%d-y%d".formatted(q + 1, i + 1),
            "Step of 1 on " + log.inputs().get(q).name() + ", with its 95 % interval",
            "time [s]",
            log.outputs().get(i).label());
    plot.add(
        "response",
        Plot.Style.LINE,
        times,
        response.stream().mapToDouble(Uncertain::value).toArray());
    for (int side : new int[] {-1, 1}) {
      plot.add(
          "interval",
          Plot.Style.BOUND,
          times,
          response.stream().mapToDouble(point -> point.value() + side * point.error()).toArray());
    }
    return plot;
  }
}
