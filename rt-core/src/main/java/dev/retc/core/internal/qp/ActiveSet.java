package dev.retc.core.internal.qp;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.Directions;
import dev.retc.core.internal.linalg.Vectors;

/**
 * The constraints that a QP holds at their bounds, with their multipliers and the QR factorisation
 * of their projected normals.
 */
final class ActiveSet {
  /** A smaller share in the entering normal is rounding, and no reason to drop a constraint. */
  private static final double LEAST_SHARE = 1e-11;

  final int[] constraints;
  final double[] multipliers;

  /** The entering normal is the sum of shares[j] times the j-th active one, and a free part. */
  final double[] shares;

  int size;

  /**
   * The columns of Q, and the rows of R. Column {@code size} of R belongs to the entering normal.
   */
  private final Directions q;

  private final double[][] r;
  private final double[] along;

  ActiveSet(int capacity) {
    constraints = new int[capacity];
    multipliers = new double[capacity];
    shares = new double[capacity];
    q = new Directions(capacity, capacity);
    along = new double[Columns.padded(capacity)];
    r = new double[capacity][capacity + 1];
  }

  boolean contains(int constraint) {
    for (int j = 0; j < size; j++) {
      if (constraints[j] == constraint) {
        return true;
      }
    }
    return false;
  }

  void copyFrom(ActiveSet other, int length) {
    size = other.size;
    for (int j = 0; j < size; j++) {
      constraints[j] = other.constraints[j];
      multipliers[j] = other.multipliers[j];
      System.arraycopy(other.q.get(j), 0, q.get(j), 0, length);
      System.arraycopy(other.r[j], j, r[j], j, size - j);
    }
  }

  void clear() {
    size = 0;
  }

  /** Takes the active directions out of an entering normal; {@code again} refines a first pass. */
  void orthogonalise(double[] normal, int length, boolean again) {
    if (size > 0) {
      q.dot(size, normal, length, along);
      q.combine(size, along, -1, 1, normal, length);
    }
    for (int j = 0; j < size; j++) {
      r[j][size] = again ? r[j][size] + along[j] : along[j];
    }
  }

  /**
   * Computes the shares, and returns whose multiplier reaches 0 first as the entering one grows.
   */
  int blocking() {
    int blocking = -1;
    for (int j = size - 1; j >= 0; j--) {
      double[] row = r[j];
      double sum = row[size];
      // In this order only the last product waits for the share before, and the division for
      // nothing.
      for (int k = size - 1; k > j; k--) {
        sum -= row[k] * shares[k];
      }
      shares[j] = sum * (1 / row[j]);
      if (shares[j] > LEAST_SHARE
          && (blocking < 0
              || multipliers[j] * shares[blocking] < multipliers[blocking] * shares[j])) {
        blocking = j;
      }
    }
    return blocking;
  }

  /** Makes way for an entering multiplier that grows by {@code step}. */
  void yieldTo(double step) {
    for (int j = 0; j < size; j++) {
      double multiplier = multipliers[j] - step * shares[j];
      multipliers[j] = multiplier > 0 ? multiplier : 0;
    }
  }

  /** Takes the multipliers with which the active normals cancel the entering one. */
  void opposeEntering() {
    for (int j = 0; j < size; j++) {
      multipliers[j] = Math.max(0, -shares[j]);
    }
  }

  /** Activates the entering constraint, whose free part is {@code free} with the given norm. */
  void add(int constraint, double multiplier, double[] free, double norm, int length) {
    double[] direction = q.get(size);
    double inverse = 1 / norm;
    for (int i = 0; i < length; i++) {
      direction[i] = free[i] * inverse;
    }
    r[size][size] = norm;
    constraints[size] = constraint;
    multipliers[size++] = multiplier;
  }

  /**
   * Takes the constraint that was added last out of the set and of the other normals, as it will
   * never be released.
   */
  void eliminateLast(int length) {
    size--;
    // Rotations gather its column in the first row, and leave a triangle in the rows below.
    double below = r[size][size];
    double square = below * below;
    for (int k = size - 1; k >= 0; k--) {
      double a = r[k][size];
      square += a * a;
      double norm = Math.sqrt(square);
      double inverse = 1 / norm;
      r[k + 1][k] = 0;
      Vectors.rotate(r[k], r[k + 1], a * inverse, below * inverse, k, size);
      Vectors.rotate(q.get(k), q.get(k + 1), a * inverse, below * inverse, 0, length);
      below = norm;
    }
    double[] first = r[0];
    System.arraycopy(r, 1, r, 0, size);
    r[size] = first;
    q.moveFirstTo(size);
  }

  /** Turns the entering normal round. */
  void negateEntering() {
    for (int j = 0; j < size; j++) {
      r[j][size] = -r[j][size];
    }
  }

  /** Releases the j-th constraint, and gives the direction that this frees back to {@code free}. */
  void drop(int j, double[] free, int length) {
    size--;
    for (int k = j; k < size; k++) {
      constraints[k] = constraints[k + 1];
      multipliers[k] = multipliers[k + 1];
    }
    for (int i = 0; i <= size; i++) {
      for (int k = j; k <= size; k++) {
        r[i][k] = r[i][k + 1];
      }
    }
    // R is now Hessenberg from column j on; rotations restore the triangle.
    for (int k = j; k < size; k++) {
      double a = r[k][k];
      double b = r[k + 1][k];
      double inverse = 1 / Math.sqrt(a * a + b * b);
      Vectors.rotate(r[k], r[k + 1], a * inverse, b * inverse, k, size + 1);
      Vectors.rotate(q.get(k), q.get(k + 1), a * inverse, b * inverse, 0, length);
    }
    Vectors.add(free, r[size][size], q.get(size), length);
  }
}
