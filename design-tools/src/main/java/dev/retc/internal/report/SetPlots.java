package dev.retc.internal.report;

import dev.retc.internal.design.Design;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Slices of the terminal sets through the origin, along pairs of coordinates. */
public final class SetPlots {
  private static final int MOST_SLICES = 6;
  private static final int MOST_SETS = 8;

  /** An open side is drawn up to this many times the set's nearest extent along an axis. */
  private static final double WINDOW = 20;

  private SetPlots() {}

  public static List<Plot> slices(Design design) {
    List<List<HalfSpace>> sets = design.terminalSets();
    int n = design.problem().states();
    List<Plot> plots = new ArrayList<>();
    for (int i = 0; i < n && plots.size() < MOST_SLICES && !sets.get(0).isEmpty(); i += 2) {
      // An odd state out is paired with the first held input.
      String across = "x" + (i + 1);
      String up = i + 1 < n ? "x" + (i + 2) : "w1";
      Plot plot =
          new Plot(
              "sets-" + across + "-" + up,
              "Terminal sets, with all else at rest",
              label(design.problem(), i, across),
              label(design.problem(), i + 1, up));
      double[] centre = Arrays.copyOfRange(design.problem().origin().z(), i, i + 2);
      for (int j = 0; j < Math.min(MOST_SETS, sets.size()); j++) {
        List<double[]> corners =
            slice(
                sets.get(j),
                i,
                WINDOW * extent(sets.get(0), i),
                WINDOW * extent(sets.get(0), i + 1));
        corners.add(corners.get(0));
        plot.add(
            "Z_" + j,
            Plot.Style.LINE,
            corners.stream().mapToDouble(corner -> centre[0] + corner[0]).toArray(),
            corners.stream().mapToDouble(corner -> centre[1] + corner[1]).toArray());
      }
      plots.add(plot);
    }
    return plots;
  }

  private static String label(Problem problem, int entry, String otherwise) {
    return entry < problem.ownStates() ? problem.signals().states().get(entry).label() : otherwise;
  }

  private static double extent(List<HalfSpace> set, int axis) {
    return set.stream()
        .mapToDouble(row -> row.bound() / Math.abs(row.normal()[axis]))
        .filter(size -> size < 1e9)
        .min()
        .orElse(1);
  }

  /** Clips a box by one half-plane after another. The origin is always left. */
  static List<double[]> slice(List<HalfSpace> set, int first, double width, double height) {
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
        double before = excess(row, first, from);
        double after = excess(row, first, to);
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

  private static double excess(HalfSpace row, int first, double[] point) {
    return row.normal()[first] * point[0] + row.normal()[first + 1] * point[1] - row.bound();
  }
}
