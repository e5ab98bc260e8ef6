package dev.retc.internal.report;

import dev.retc.internal.design.Design;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Signals;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Slices of the terminal sets through the origin, along pairs of coordinates. */
public final class SetPlots {
  private static final int MOST_SLICES = 6;
  private static final int MOST_SETS = 8;

  /** An open side is drawn up to this many times the set's nearest extent along an axis. */
  private static final double WINDOW = 20;

  private SetPlots() {}

  /**
   * An axis of a slice. It shows entry i of z, counted from the origin, as centre + scale · z_i.
   */
  private record Axis(int i, String symbol, Signals.Signal signal, double centre, double scale) {
    double[] of(List<double[]> corners, int coordinate) {
      return corners.stream().mapToDouble(corner -> centre + scale * corner[coordinate]).toArray();
    }
  }

  /** Pairs off the user's own states. An odd one out is paired with the first held input. */
  public static List<Plot> slices(Design design) {
    Problem problem = design.problem();
    List<Axis> axes = new ArrayList<>();
    IntStream.range(0, problem.ownStates()).forEach(i -> axes.add(state(problem, i)));
    Signals.Signal input = problem.signals().inputs().get(0);
    axes.add(
        new Axis(
            problem.states(),
            "w1",
            new Signals.Signal("held " + input.name(), input.unit(), true),
            problem.origin().u()[0],
            1));
    return IntStream.range(
            0, design.terminalSets().get(0).isEmpty() ? 0 : Math.min(MOST_SLICES, axes.size() / 2))
        .mapToObj(pair -> plot(design, axes.get(2 * pair), axes.get(2 * pair + 1)))
        .toList();
  }

  /** A state with no name is drawn as the output that shows it, if one does. */
  private static Axis state(Problem problem, int i) {
    Signals.Signal own = problem.signals().states().get(i);
    OptionalInt shown = own.named() ? OptionalInt.empty() : problem.outputShowing(i);
    if (shown.isEmpty()) {
      return new Axis(i, "x" + (i + 1), own, problem.origin().x()[i], 1);
    }
    int output = shown.getAsInt();
    return new Axis(
        i,
        "x" + (i + 1),
        problem.signals().outputs().get(output),
        problem.origin().y()[output],
        problem.outputMap().get(output, i));
  }

  private static Plot plot(Design design, Axis across, Axis up) {
    Plot plot =
        new Plot(
            "sets-" + across.symbol + "-" + up.symbol,
            "Terminal sets in %s and %s, with all else at rest"
                .formatted(across.signal.name(), up.signal.name()),
            across.signal.label(),
            up.signal.label());
    List<List<HalfSpace>> sets = design.terminalSets();

    double width = WINDOW * extent(sets.get(0), across.i);
    double height = WINDOW * extent(sets.get(0), up.i);
    for (int j = 0; j < Math.min(MOST_SETS, sets.size()); j++) {
      List<double[]> corners = slice(sets.get(j), across.i, up.i, width, height);
      corners.add(corners.get(0));
      plot.add("Z_" + j, Plot.Style.LINE, across.of(corners, 0), up.of(corners, 1));
    }
    return plot;
  }

  private static double extent(List<HalfSpace> set, int axis) {
    return set.stream()
        .mapToDouble(row -> row.bound() / Math.abs(row.normal()[axis]))
        .filter(size -> size < 1e9)
        .min()
        .orElse(1);
  }

  /** Clips a box by one half-plane after another. The origin is always left. */
  static List<double[]> slice(
      List<HalfSpace> set, int across, int up, double width, double height) {
    List<double[]> corners =
        new ArrayList<>(
            List.of(
                new double[] {-width, -height},
                new double[] {width, -height},
                new double[] {width, height},
                new double[] {-width, height}));
    for (HalfSpace row : set) {
      List<double[]> kept = new ArrayList<>();
      for (int i = 0; i < corners.size(); i++) {
        double[] from = corners.get(i);
        double[] to = corners.get((i + 1) % corners.size());
        double before = excess(row, across, up, from);
        double after = excess(row, across, up, to);
        if (before <= 0) {
          kept.add(from);
        }
        if ((before <= 0) != (after <= 0)) {
          double share = before / (before - after);
          kept.add(
              new double[] {
                from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])
              });
        }
      }
      corners = kept;
    }
    return corners;
  }

  private static double excess(HalfSpace row, int across, int up, double[] point) {
    return row.normal()[across] * point[0] + row.normal()[up] * point[1] - row.bound();
  }
}
