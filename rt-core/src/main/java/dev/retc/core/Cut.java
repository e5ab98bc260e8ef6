package dev.retc.core;

import java.util.Arrays;

/**
 * A weighted sum of constraints, a'e ≤ room. Every feasible plan keeps it, whatever its schedule,
 * and with a QP's multipliers as weights it is as tight as all of that QP's constraints together.
 */
final class Cut {
  final double[] normal;
  double room;

  Cut(int moves) {
    normal = new double[moves];
  }

  /** Makes this the cut 0 ≤ 0, which says nothing. */
  void clear() {
    Arrays.fill(normal, 0);
    room = 0;
  }

  /** Adds weight · (a'e ≤ slack) for the given row. Both are negated for its lower side. */
  void add(ConstraintRows rows, int row, double weight, double slack) {
    int moves = rows.normals.columns();
    Vectors.add(normal, weight, rows.normals.row(row), moves);
    room += weight * slack;
  }

  /** |a|². */
  double square() {
    return Vectors.dot(normal, normal, normal.length);
  }

  void copyFrom(Cut other) {
    System.arraycopy(other.normal, 0, normal, 0, normal.length);
    room = other.room;
  }
}
