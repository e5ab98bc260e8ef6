package dev.retc.core.internal.qp;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.tables.ConstraintRows;
import dev.retc.core.internal.tables.Phase;
import java.util.Arrays;

/** Evaluates one decision's constraints at candidate moves e. */
final class ConstraintCheck {

  /** A smaller violation, relative to its bound, is left alone. A QP still aims at the bound. */
  private static final double TOLERANCE = 1e-10;

  /**
   * The same for a row that the QP can no longer move. It is wider, so that what was accepted one
   * step ago is not refused now for a rounding error.
   */
  private static final double FIXED_TOLERANCE = 1e-8;

  /** By how much the constraint last reported is violated. */
  private double violation;

  /** Another constraint that the last full check found violated, or none. */
  private int alsoViolated = Constraint.NONE;

  /** The bounds around the target. */
  private double[] lower;

  private double[] upper;
  private final double[] shiftedLower;
  private final double[] shiftedUpper;
  private final double[] start;
  private final double[] values;
  private final double[] excess;

  /** A row is fixed if its entry equals {@link #round}, which spares clearing them all. */
  private final long[] fixedIn;

  private long round;
  private ConstraintRows rows;

  ConstraintCheck(Phase[] phases) {
    int mostRows =
        Arrays.stream(phases)
            .mapToInt(phase -> Math.max(phase.rows.count, phase.softRows.count))
            .max()
            .orElseThrow();
    rows = phases[0].rows;
    start = new double[mostRows];
    excess = new double[mostRows];
    values = new double[mostRows];
    fixedIn = new long[mostRows];
    shiftedLower = new double[mostRows];
    shiftedUpper = new double[mostRows];
    lower = rows.lower;
    upper = rows.upper;
  }

  void start(ConstraintRows newRows, double[] z, SteadyState target) {
    rows = newRows;
    Arrays.fill(start, 0, rows.count, 0);
    rows.ofStart.addProduct(z, start);
    boolean shifted = target.isShifted();
    lower = shifted ? shiftedLower : rows.lower;
    upper = shifted ? shiftedUpper : rows.upper;
    for (int i = 0; shifted && i < rows.count; i++) {
      lower[i] = rows.lower[i] * target.lowerShare(rows.sources[i]);
      upper[i] = rows.upper[i] * target.upperShare(rows.sources[i]);
    }
  }

  double violation() {
    return violation;
  }

  /** Returns, once, the runner-up of the last full check if it is still violated. */
  int takeRunnerUp(double[] e) {
    int other = alsoViolated;
    alsoViolated = Constraint.NONE;
    return other != Constraint.NONE && violates(other, e) ? other : Constraint.NONE;
  }

  /** Forgets which rows were fixed, for a new QP. */
  void release() {
    round++;
    alsoViolated = Constraint.NONE;
  }

  void fix(int constraint) {
    fixedIn[Constraint.row(constraint)] = round;
  }

  /** Returns bound − g'z: how far a'e may go. */
  double slack(int constraint) {
    return bound(constraint) - start[Constraint.row(constraint)];
  }

  /** Returns whether a constraint is violated by enough to matter, and notes by how much. */
  boolean violates(int constraint, double[] e) {
    double value =
        Vectors.dot(rows.normals.row(Constraint.row(constraint)), e, rows.normals.columns());
    violation = Constraint.sign(constraint) * (value - slack(constraint));
    return matters(constraint, violation);
  }

  boolean matters(int constraint, double amount) {
    boolean fixed = fixedIn[Constraint.row(constraint)] == round;
    return amount > (fixed ? FIXED_TOLERANCE : TOLERANCE) * Math.abs(bound(constraint));
  }

  /** Returns the most violated constraint, or none. Active rows are checked too. */
  int mostViolated(double[] e) {
    int count = rows.count;
    double[] low = lower;
    double[] high = upper;
    System.arraycopy(start, 0, values, 0, count);
    rows.ofMoves.addProduct(e, values);
    for (int i = 0; i < count; i++) {
      excess[i] = Math.max(values[i] - high[i], low[i] - values[i]);
    }
    int worst = Constraint.NONE;
    alsoViolated = Constraint.NONE;
    double most = TOLERANCE * rows.leastBound;
    for (int i = 0; i < count; i++) {
      if (excess[i] > most) {
        int constraint = Constraint.of(i, values[i] < 0);
        if (matters(constraint, excess[i])) {
          alsoViolated = worst;
          worst = constraint;
          most = excess[i];
        }
      }
    }
    violation = most;
    return worst;
  }

  private double bound(int constraint) {
    return (Constraint.sign(constraint) > 0 ? upper : lower)[Constraint.row(constraint)];
  }
}
