package dev.retc.internal.report;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Key;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.Sweep;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A sweep's results against its first key, with a line for each setting of the others. */
public final class SweepPlots {
  private static final int MOST_LINES = 8;

  private SweepPlots() {}

  public static List<Plot> of(Problem problem, List<Sweep.Axis> axes, List<Sweep.Point> points) {
    List<Plot> plots = new ArrayList<>();
    plots.add(against(axes, points, "cost", Outcome::cost));
    plots.add(against(axes, points, "transmissions", Outcome::transmissions));
    Map<String, Recording> traces = new LinkedHashMap<>();
    points.forEach(
        point -> point.outcome().first().ifPresent(run -> traces.put(label(axes, point, 0), run)));
    if (!traces.isEmpty()) {
      TracePlots responses = new TracePlots(problem, traces);
      plots.add(responses.cumulativeCost());
      plots.add(responses.bucketLevels());
    }
    return plots;
  }

  private static Plot against(
      List<Sweep.Axis> axes,
      List<Sweep.Point> points,
      String what,
      ToDoubleFunction<Outcome> value) {
    Sweep.Axis first = axes.get(0);
    boolean numeric =
        first.values().stream()
            .allMatch(text -> Double.isFinite(Numbers.parse(text).orElse(Double.NaN)));
    double[] across =
        IntStream.range(0, first.values().size())
            .mapToDouble(i -> numeric ? Numbers.parse(first.values().get(i)).orElseThrow() : i + 1)
            .toArray();
    Plot plot =
        new Plot(
            what + "-sweep",
            "Total " + what,
            first.key() + (numeric ? "" : ", in the order given"),
            what);
    int lines = points.size() / across.length;
    for (int line = 0; line < Math.min(MOST_LINES, lines); line++) {
      double[] up =
          IntStream.iterate(line, i -> i < points.size(), i -> i + lines)
              .mapToDouble(i -> value.applyAsDouble(points.get(i).outcome()))
              .toArray();
      plot.add(
          axes.size() == 1 ? what : label(axes, points.get(line), 1),
          Plot.Style.JOINED_DOTS,
          across,
          up);
    }
    return plot;
  }

  private static String label(List<Sweep.Axis> axes, Sweep.Point point, int from) {
    String label =
        IntStream.range(from, axes.size())
            .mapToObj(i -> Key.ownName(axes.get(i).key().name()) + " " + point.values().get(i))
            .collect(Collectors.joining(", "));
    return label.length() > 40 ? label.substring(0, 37) + "..." : label;
  }
}
