package dev.retc.core.internal.qp;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.tables.ConstraintRows;
import dev.retc.core.internal.tables.FreeOptimum;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Prediction;
import java.util.Arrays;

/**
 * Minimises |e|² under the holds of a schedule and all constraints, by the dual active-set method
 * of Goldfarb and Idnani. It starts at the free optimum and its value only rises, so it can stop at
 * the cost to beat, and its multipliers make a valid {@link Cut} wherever it stops. A further hold
 * is one more constraint to it, so a QP in the schedule tree can go on from its parent's.
 *
 * <p>It loses accuracy in step with the plant's growth over the longest hold, and is of no use once
 * that nears 10¹⁰.
 */
public final class DualQp {
  /** How a solve ended. */
  public enum Outcome {
    /** The point is the optimum and has passed a check of every constraint. */
    SOLVED,
    /** There is no solution below the ceiling. */
    REFUTED,
    /** It ran out of work or iterations. Its value is still a lower bound. */
    UNFINISHED
  }

  /**
   * Iterations allowed for each variable. The method needs about one; the rest is for degeneracy.
   */
  private static final int ITERATIONS_PER_VARIABLE = 20;

  /** Each slot is a QP under way. The last is for {@link #solve}. */
  private final DualPoint[] points;

  /** The selected slot. */
  private DualPoint dual;

  private final ConstraintCheck check;
  private final Tangents tangents;
  private final WorkCounter work;

  /** C_z z: the input's changes if e were 0. */
  private final double[] drift;

  /** Constraints to try before a full check: those that were active in a similar problem. */
  private final int[] hints;

  private int hintCount;
  private int nextHint;
  private Prediction prediction;
  private ConstraintRows rows;

  /** The number of variables, and of those among them that are fixed. */
  private int length;

  private int fixedCount;
  private Slacks slacks;
  private final double[] fixed;

  /** Phase 0 has the longest horizon. */
  public DualQp(Phase[] phases, WorkCounter work) {
    this.work = work;
    prediction = phases[0].prediction;
    rows = phases[0].rows;
    int most = phases[0].mostVariables();
    fixed = new double[Columns.padded(most)];
    slacks = new Slacks(most);
    check = new ConstraintCheck(phases);
    tangents = new Tangents(rows.ellipsoid, most);
    drift = new double[prediction.moves];
    points =
        new DualPoint
            [Arrays.stream(phases).mapToInt(phase -> phase.root.mostForks()).max().orElseThrow()
                + 2];
    Arrays.setAll(points, unused -> new DualPoint(most, work));
    dual = points[0];
    hints = new int[most];
  }

  /**
   * Takes what all schedules share. z is the deviation from the target, padded for {@link Columns}.
   */
  public void pose(Prediction horizon, ConstraintRows constraints, double[] z, SteadyState target) {
    prediction = horizon;
    rows = constraints;
    length = rows.variables;
    prediction.changeOfStart.apply(z, drift);
    check.pose(rows, z, target, length > prediction.moves);
    tangents.pose(rows.ellipsoid, z, target.room());
    hintCount = 0;
    fixedCount = 0;
  }

  /** Fixes some of the variables beyond the moves, until the next problem is posed. */
  public void restrict(Slacks choice) {
    slacks = choice;
    Arrays.fill(fixed, 0);
    for (int i = prediction.moves; i < length; i++) {
      fixed[i] = slacks.value(i - prediction.moves);
      fixedCount += slacks.isFixed(i - prediction.moves) ? 1 : 0;
    }
    check.addFixed(fixed);
    tangents.addFixed(fixed);
  }

  /** Rows beyond the last stand for the ellipsoid's tangents. */
  private boolean isTangent(int constraint) {
    return Constraint.row(constraint) >= rows.count;
  }

  private double[] normal(int constraint) {
    int row = Constraint.row(constraint);
    return isTangent(constraint) ? tangents.normal(row - rows.count) : rows.normals.row(row);
  }

  private int end(int constraint) {
    return isTangent(constraint) ? length : rows.lengths[Constraint.row(constraint)];
  }

  private void zeroFixed(double[] v) {
    for (int i = prediction.moves; fixedCount > 0 && i < length; i++) {
      v[i] = slacks.isFixed(i - prediction.moves) ? 0 : v[i];
    }
  }

  /** The input's changes if e were 0. Not a copy. */
  public double[] drift() {
    return drift;
  }

  public void hint(int constraint) {
    hints[hintCount++] = constraint;
  }

  /** Solves for a whole schedule, from its free optimum. */
  public Outcome solve(boolean[] sends, double ceiling) {
    select(points.length - 1);
    clear();
    int inputs = prediction.inputs;
    if (!work.spend(2 + prediction.moves * (2 + prediction.moves * prediction.moves / 512))) {
      return Outcome.UNFINISHED;
    }
    for (int t = 0; t * inputs < prediction.moves; t++) {
      for (int row = t * inputs; !sends[t] && row < (t + 1) * inputs; row++) {
        dual.impose(prediction.changeOfMoves.row(row), drift[row], row + 1);
      }
    }
    dual.measure();
    return resume(ceiling, true);
  }

  /** The same for a schedule whose free optimum is known. */
  public Outcome solve(FreeOptimum optimum, double[] z, double ceiling) {
    select(points.length - 1);
    clear();
    if (!work.spend(
        4 + prediction.moves * (optimum.ofStart.rows() + optimum.directions.rows()) / 16)) {
      return Outcome.UNFINISHED;
    }
    dual.startAt(optimum, z);
    return resume(ceiling, true);
  }

  /** Makes a slot the one that all other methods work on. */
  public void select(int slot) {
    dual = points[slot];
  }

  /** Starts the selected slot with no holds, and no constraint looked at. */
  public void clear() {
    dual.clear();
    for (int i = prediction.moves; fixedCount > 0 && i < length; i++) {
      if (slacks.isFixed(i - prediction.moves)) {
        dual.nullSpace.fix(i);
      }
    }
  }

  /** Makes the selected slot a copy of another. Returns false if the work ran out. */
  public boolean copy(int slot) {
    dual.copyFrom(points[slot]);
    return work.spend(2 + length * length / 256);
  }

  /**
   * Adds the hold of a row, after those so far, and keeps the active constraints. It is solved
   * without regard to the others, until {@link #resume}.
   */
  public Outcome hold(int row, double ceiling) {
    if (!work.spend(pivotUnits())) {
      return Outcome.UNFINISHED;
    }
    double[] change = prediction.changeOfMoves.row(row);
    double residual = drift[row] + Vectors.dot(change, dual.point, row + 1);
    // An equation enters from the side on which it is violated.
    double scale = residual < 0 ? -prediction.changeScales[row] : prediction.changeScales[row];
    if (!dual.approach(change, scale, row + 1)
        && dual.active.blocking() < 0
        && scale * residual <= toleratedByActive()) {
      // The active constraints all but imply it, so one of them gives way.
      scale = -scale;
      dual.approach(change, scale, row + 1);
    }
    if (!dual.raise(DualPoint.HOLD, scale * residual, ceiling)) {
      return Outcome.UNFINISHED;
    }
    return dual.value() < ceiling ? Outcome.SOLVED : Outcome.REFUTED;
  }

  private int pivotUnits() {
    return 6 + dual.nullSpace.end() * (dual.nullSpace.count() + dual.active.size) / 48;
  }

  /** How far the active constraints' tolerances let an entering one move that depends on them. */
  private double toleratedByActive() {
    double sum = 0;
    for (int j = 0; j < dual.active.size; j++) {
      sum +=
          isTangent(dual.constraint(j))
              ? 0
              : Math.abs(dual.active.shares[j]) * check.tolerance(dual.constraint(j));
    }
    return sum;
  }

  /** Goes on until the selected slot keeps all constraints, from the hints first if so told. */
  public Outcome resume(double ceiling, boolean hinted) {
    check.release();
    nextHint = hinted ? 0 : hintCount;
    Outcome outcome = iterate(ceiling);
    if (dual.active.size > 0) {
      hintCount = copyActive(hints);
    }
    return outcome;
  }

  private Outcome iterate(double ceiling) {
    for (int left = ITERATIONS_PER_VARIABLE * (length + 1);
        left > 0 && dual.value() < ceiling;
        left--) {
      int entering = violatedHint();
      if (entering == Constraint.NONE) {
        if (!work.spend(1 + rows.count * (length + 8) / 128)) {
          return Outcome.UNFINISHED;
        }
        entering =
            check.isOutOfReach(dual.value()) ? Constraint.NONE : check.mostViolated(dual.point);
      }
      if (entering == Constraint.NONE && tangents.excludes(dual.point)) {
        if (!enterTangent(ceiling)) {
          return Outcome.UNFINISHED;
        }
      } else if (entering == Constraint.NONE) {
        dual.measure();
        if (dual.value() < ceiling) {
          return Outcome.SOLVED;
        }
      } else if (!enter(entering, ceiling)) {
        return Outcome.UNFINISHED;
      }
    }
    return dual.value() >= ceiling ? Outcome.REFUTED : Outcome.UNFINISHED;
  }

  private int violatedHint() {
    while (nextHint < hintCount) {
      int hint = hints[nextHint++];
      if (check.violates(hint, dual.point)) {
        return hint;
      }
    }
    return check.takeRunnerUp(dual.point);
  }

  /** Takes the entering constraint in. Returns false if the work ran out. */
  private boolean enter(int entering, double ceiling) {
    if (!work.spend(pivotUnits())) {
      return false;
    }
    boolean movable = dual.approach(normal(entering), Constraint.sign(entering), end(entering));
    check.markEntered(entering);
    boolean tolerated = !movable && !check.matters(entering, check.violation());
    return tolerated || dual.raise(entering, check.violation(), ceiling);
  }

  private boolean enterTangent(double ceiling) {
    if (!work.spend(tangents.units())) {
      return false;
    }
    tangents.clearActive();
    for (int j = 0; j < dual.active.size; j++) {
      if (isTangent(dual.constraint(j))) {
        tangents.addActive(dual.active.edge(j));
      }
    }
    // Another slot may have this plane active. Its QP goes by edges, and its cut is only weaker.
    int slot = 0;
    while (dual.active.contains(Constraint.of(rows.count + slot, false))) {
      slot++;
    }
    double violation = tangents.separate(dual.point, dual.nullSpace, slot);
    int entering = Constraint.of(rows.count + slot, false);
    dual.approach(normal(entering), 1, length);
    return dual.raise(entering, violation, ceiling);
  }

  /** The number of constraints that the last solve ended on. */
  public int activeCount() {
    return dual.active.size;
  }

  /** The last solve's |e|²: the optimum if it was solved, and else a lower bound. */
  public double value() {
    return dual.value();
  }

  public void copyPoint(double[] e) {
    System.arraycopy(dual.point, 0, e, 0, length);
  }

  /**
   * Writes the constraints that the last solve ended on, tangents aside, and returns their number.
   */
  public int copyActive(int[] constraints) {
    int count = 0;
    for (int j = 0; j < dual.active.size; j++) {
      if (!isTangent(dual.constraint(j))) {
        constraints[count++] = dual.constraint(j);
      }
    }
    return count;
  }

  /**
   * Writes the sum of the constraints, weighted by the multipliers that the last solve ended on.
   * Returns false, and leaves the cut as it is, if there were none.
   */
  public boolean writeCut(Cut cut) {
    int entering = dual.active.size;
    double total = dual.multiplier(entering);
    for (int j = 0; j < entering; j++) {
      total += dual.multiplier(j);
    }
    if (!(total > 0)) {
      return false;
    }
    cut.clear();
    for (int j = 0; j <= entering; j++) {
      int constraint = dual.constraint(j);
      if (dual.multiplier(j) > 0) {
        double weight = Constraint.sign(constraint) * dual.multiplier(j) / total;
        double slack =
            isTangent(constraint)
                ? tangents.slack(Constraint.row(constraint) - rows.count)
                : check.slack(constraint);
        cut.add(normal(constraint), end(constraint), weight, slack);
      }
    }
    zeroFixed(cut.normal);
    return true;
  }
}
