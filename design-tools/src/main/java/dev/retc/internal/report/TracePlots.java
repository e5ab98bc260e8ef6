package dev.retc.internal.report;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Recording.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Plots of closed-loop runs. */
public final class TracePlots {
  private static final int MOST_SIGNALS = 12;

  /** A cost this many times the median is cut off, a little above the highest of the others. */
  private static final double RUNAWAY = 4;

  private static final double HEADROOM = 1.2;

  private TracePlots() {}

  private static double[] column(List<Row> rows, ToDoubleFunction<Row> value) {
    return rows.stream().mapToDouble(value).toArray();
  }

  private static double[] steps(List<Row> rows) {
    return column(rows, row -> (double) row.k());
  }

  private static String axis(Recording run) {
    return run.stride() == 1 ? "step" : "step (one in " + run.stride() + " shown)";
  }

  /** The bucket, then each state and each input with its bounds. */
  public static List<Plot> signals(Problem problem, Recording run) {
    List<Row> rows = run.rows();
    List<Row> sent = rows.stream().filter(Row::transmit).toList();
    List<Plot> plots = new ArrayList<>();
    plots.add(
        new Plot("bucket", "Bucket level", axis(run), "tokens")
            .add("level", Plot.Style.LINE, steps(rows), column(rows, row -> (double) row.tokens()))
            .add("sent", Plot.Style.DOTS, steps(sent), column(sent, row -> (double) row.tokens()))
            .level("size", Plot.Style.BOUND, steps(rows), (double) problem.bucket().size()));
    for (int i = 0; i < Math.min(MOST_SIGNALS, problem.ownStates()); i++) {
      int index = i;
      Plot plot = new Plot("x" + (i + 1), "State x" + (i + 1), axis(run), "x" + (i + 1));
      plot.add("x", Plot.Style.LINE, steps(rows), column(rows, row -> row.x()[index]));
      plots.add(bounded(plot, problem.constraints().states(), i, steps(rows)));
    }
    for (int i = 0; i < Math.min(MOST_SIGNALS, problem.inputs()); i++) {
      int index = i;
      Plot plot = new Plot("u" + (i + 1), "Input u" + (i + 1), axis(run), "u" + (i + 1));
      plot.add("u", Plot.Style.STAIRS, steps(rows), column(rows, row -> row.u()[index]));
      plots.add(bounded(plot, problem.constraints().inputs(), i, steps(rows)));
    }
    return plots;
  }

  /** Draws the constraints that involve this entry alone. */
  private static Plot bounded(Plot plot, List<HalfSpace> polytope, int index, double[] steps) {
    for (HalfSpace row : polytope) {
      if (row.normal()[index] != 0
          && Arrays.stream(row.normal()).filter(a -> a != 0).count() == 1) {
        plot.level("bound", Plot.Style.BOUND, steps, row.bound() / row.normal()[index]);
      }
    }
    return plot;
  }

  public static Plot cumulativeCost(Map<String, Recording> runs) {
    Plot plot = new Plot("cost", "Cumulative cost", "step", "cost");
    runs.forEach(
        (name, run) ->
            plot.add(name, Plot.Style.LINE, steps(run.rows()), column(run.rows(), Row::costSoFar)));
    double[] totals =
        runs.values().stream()
            .mapToDouble(run -> Arrays.stream(column(run.rows(), Row::costSoFar)).max().orElse(0))
            .sorted()
            .toArray();
    double limit = totals.length < 2 ? 0 : RUNAWAY * totals[totals.length / 2 - 1];
    double tame = Arrays.stream(totals).filter(total -> total <= limit).max().orElse(0);
    return tame > 0 && totals[totals.length - 1] > limit ? plot.upTo(HEADROOM * tame) : plot;
  }

  public static Plot bucketLevels(Map<String, Recording> runs) {
    Plot plot = new Plot("levels", "Bucket level", "step", "tokens");
    runs.forEach(
        (name, run) ->
            plot.add(
                name,
                Plot.Style.LINE,
                steps(run.rows()),
                column(run.rows(), row -> (double) row.tokens())));
    return plot;
  }
}
