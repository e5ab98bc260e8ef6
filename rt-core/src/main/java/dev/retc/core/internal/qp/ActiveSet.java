package dev.retc.core.internal.qp;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.Directions;
import dev.retc.core.internal.linalg.NullSpace;

/**
 * The constraints that a QP holds at their bounds, with their multipliers and their edges. An edge
 * is the shortest move that changes its constraint by 1, and no other and no hold.
 */
final class ActiveSet {
  /** A smaller share in the entering normal is rounding, and no reason to drop a constraint. */
  private static final double LEAST_SHARE = 1e-11;

  final int[] constraints;
  final double[] multipliers;

  /** The entering normal is the sum of shares[j] times the j-th active one, and a free part. */
  final double[] shares;

  int size;

  private final Directions edges;
  private final double[] overlaps;

  ActiveSet(int capacity) {
    constraints = new int[capacity];
    multipliers = new double[capacity];
    shares = new double[Columns.padded(capacity)];
    overlaps = new double[shares.length];
    edges = new Directions(capacity, capacity);
  }

  boolean contains(int constraint) {
    for (int j = 0; j < size; j++) {
      if (constraints[j] == constraint) {
        return true;
      }
    }
    return false;
  }

  double[] edge(int j) {
    return edges.get(j);
  }

  void copyFrom(ActiveSet other) {
    size = other.size;
    System.arraycopy(other.constraints, 0, constraints, 0, size);
    System.arraycopy(other.multipliers, 0, multipliers, 0, size);
    edges.copyFrom(other.edges, size);
  }

  void clear() {
    size = 0;
  }

  /** Finds the shares in the entering normal, scale · normal. */
  void share(double[] normal, double scale, int length) {
    edges.dot(size, normal, scale, length, shares);
  }

  /** Returns whose multiplier reaches 0 first as the entering one grows, or −1. */
  int blocking() {
    int blocking = -1;
    double multiplier = 1;
    double share = 0;
    for (int j = 0; j < size; j++) {
      if (multipliers[j] * share < multiplier * shares[j] && shares[j] > LEAST_SHARE) {
        blocking = j;
        multiplier = multipliers[j];
        share = shares[j];
      }
    }
    return blocking;
  }

  /** Makes way for an entering multiplier that grows by {@code step}. */
  void yieldTo(double step) {
    for (int j = 0; j < size; j++) {
      double multiplier = multipliers[j] - step * shares[j];
      multipliers[j] = 0.5 * (multiplier + Math.abs(multiplier));
    }
  }

  /** Takes the multipliers with which the active normals cancel the entering one. */
  void opposeEntering() {
    for (int j = 0; j < size; j++) {
      multipliers[j] = Math.max(0, -shares[j]);
    }
  }

  /** Keeps all edges from changing the entering constraint, whose free part has this square. */
  void respect(double[] free, double square, int length) {
    edges.addOuter(size, shares, -1 / square, free, length);
  }

  /** Activates the entering constraint, which the other edges {@link #respect}. */
  void add(int constraint, double multiplier, double[] free, double square, int length) {
    double[] edge = edges.cleared(size);
    double inverse = 1 / square;
    for (int i = 0; i < length; i++) {
      edge[i] = free[i] * inverse;
    }

    constraints[size] = constraint;
    multipliers[size++] = multiplier;
  }

  /** Releases the j-th constraint, which frees its edge. Returns what that adds to |free|². */
  double drop(int j, NullSpace nullSpace, double[] free) {
    double share = shares[j];
    int length = nullSpace.end();
    size--;
    constraints[j] = constraints[size];
    multipliers[j] = multipliers[size];
    shares[j] = shares[size];
    edges.swap(j, size);
    double[] edge = edges.get(size);
    edges.dot(size + 1, edge, 1, length, overlaps);
    double inverse = 1 / overlaps[size];
    edges.addOuter(size, overlaps, -inverse, edge, length);
    for (int k = 0; k < size; k++) {
      shares[k] -= share * inverse * overlaps[k];
    }
    double scale = Math.sqrt(inverse);
    nullSpace.add(edge, scale, share * scale, free);
    return share * share * inverse;
  }
}
