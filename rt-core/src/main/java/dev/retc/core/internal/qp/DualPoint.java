package dev.retc.core.internal.qp;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.Vectors;

/**
 * The iterate of a dual active-set method for min |e|²: the shortest point that keeps its active
 * constraints, and the step that takes one more in.
 */
final class DualPoint {
  /** A unit normal whose free part has a smaller square has none: the rest is rounding. */
  static final double DEPENDENT = 1e-20;

  /** Stands for an entering hold, which belongs to one schedule and so in no cut. */
  static final int HOLD = -2;

  final double[] point;
  final ActiveSet active;

  /** The part of the entering normal that the active set leaves free. The caller writes it. */
  final double[] free;

  /** The dual value: |point|² once the entering constraint is met, and infinite if it cannot be. */
  private double value;

  private int entering;

  /** Positive while the entering constraint is on its way in. */
  private double enteringMultiplier;

  private final WorkCounter work;

  DualPoint(int mostLength, WorkCounter work) {
    this.work = work;
    point = new double[Columns.padded(mostLength)];
    active = new ActiveSet(mostLength);
    free = new double[mostLength];
  }

  /** Starts from the first {@code given} entries of {@code start}, and zeros up to the length. */
  void start(double[] start, int given, int length) {
    active.clear();
    enteringMultiplier = 0;
    System.arraycopy(start, 0, point, 0, given);
    for (int i = given; i < length; i++) {
      point[i] = 0;
    }
    measure(given);
  }

  void copyFrom(DualPoint other, int length) {
    value = other.value;
    enteringMultiplier = 0;
    System.arraycopy(other.point, 0, point, 0, length);
    active.copyFrom(other.active, length);
  }

  /** Takes the value from the point itself, which rids it of the steps' rounding errors. */
  void measure(int length) {
    value = Vectors.dot(point, point, length);
  }

  double value() {
    return value;
  }

  /** The j-th active constraint or, one past the last, the entering one. */
  int constraint(int j) {
    return j < active.size ? active.constraints[j] : entering;
  }

  double multiplier(int j) {
    return j < active.size ? active.multipliers[j] : entering == HOLD ? 0 : enteringMultiplier;
  }

  /** Returns |free|², or 0 if that is rounding. */
  double freeSquare(int length) {
    double square = Vectors.dot(free, free, length);
    return square > DEPENDENT ? square : 0;
  }

  /**
   * Raises the entering constraint's multiplier until it is met or the value reaches the ceiling.
   * Returns false if the work ran out first.
   */
  boolean raise(
      int constraint, double firstViolation, double firstSquare, double ceiling, int length) {
    entering = constraint;
    double violation = firstViolation;
    double square = firstSquare;
    // Each pass but the last drops a constraint, so there are at most active.size + 1.
    while (true) {
      int blocking = active.blocking();
      if (blocking < 0 && square == 0) {
        refute();
        return true;
      }
      double dropStep =
          blocking < 0
              ? Double.POSITIVE_INFINITY
              : active.multipliers[blocking] / active.shares[blocking];
      boolean met = square > 0 && !(dropStep * square < violation);
      double step = met ? violation / square : dropStep;
      Vectors.add(point, square == 0 ? 0 : -step, free, length);
      active.yieldTo(step);
      enteringMultiplier += step;
      value += step * (2 * violation - step * square);
      violation -= step * square;
      if (met) {
        active.add(entering, enteringMultiplier, free, Math.sqrt(square), length);
        enteringMultiplier = 0;
        return true;
      }
      if (!(value < ceiling)) {
        return true;
      }
      if (!work.spend(2 + length * active.size / 16)) {
        return false;
      }
      active.drop(blocking, free, length);
      square = freeSquare(length);
    }
  }

  /** The dual is unbounded along the entering multiplier, so that direction is the certificate. */
  private void refute() {
    active.opposeEntering();
    enteringMultiplier = 1;
    value = Double.POSITIVE_INFINITY;
  }
}
