package dev.retc.internal.design;

import dev.retc.internal.problem.HalfSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Decides whether a polytope implies a further half-space. In doubt it does not, so the row stays.
 */
final class Implication {
  /**
   * Only states within this many times their usual size count. An unbounded polytope can need ever
   * more rows, ever further out.
   */
  private static final double RADIUS = 1e6;

  static final double TOLERANCE = 1e-9;

  /** For each coordinate, the inverse of its usual size. */
  private final double[] scales;

  private final IdentityHashMap<HalfSpace, double[]> scaledRows = new IdentityHashMap<>();

  Implication(double[] scales) {
    this.scales = scales;
  }

  /** Returns the rows that the others do not imply, in an order that depends on them alone. */
  List<HalfSpace> reduce(List<HalfSpace> polytope) {
    List<HalfSpace> kept = new ArrayList<>(polytope);
    kept.sort(Comparator.comparing(HalfSpace::unitNormal, Arrays::compare));
    for (int i = kept.size() - 1; i >= 0; i--) {
      HalfSpace row = kept.remove(i);
      if (!holds(kept, row, TOLERANCE)) {
        kept.add(i, row);
      }
    }
    return kept;
  }

  boolean holds(List<HalfSpace> polytope, HalfSpace row, double tolerance) {
    double[] target = scaled(row);
    List<double[]> rows = polytope.stream().map(this::scaled).toList();
    return rows.stream().anyMatch(other -> Arrays.equals(other, target))
        || NearestPoint.isBeyond(RADIUS, rows, target, 1 + tolerance);
  }

  private double[] scaled(HalfSpace row) {
    return scaledRows.computeIfAbsent(
        row,
        unused -> {
          double[] normal = row.unitNormal();
          Arrays.setAll(normal, i -> normal[i] / scales[i]);
          return normal;
        });
  }
}
