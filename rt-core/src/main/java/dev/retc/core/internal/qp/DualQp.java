package dev.retc.core.internal.qp;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.tables.FreeOptimum;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Prediction;
import dev.retc.core.internal.tables.Problem;

/**
 * Minimises |e|² under the holds of a schedule and all constraints, by the dual active-set method
 * of Goldfarb and Idnani. It starts at the free optimum and its value only rises, so it can stop at
 * the cost to beat, and its multipliers make a valid {@link Cut} wherever it stops. A further hold
 * is one more constraint to it, so a QP in the schedule tree can go on from its parent's. Each QP
 * under way is a {@link DualPoint}, which the caller keeps.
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

  /** Iterations for each variable. The method needs about one; the rest is for degeneracy. */
  private static final int ITERATIONS_PER_VARIABLE = 20;

  public final Constraints constraints;
  public final Hints hints;

  /** C_z z: the input's changes if e were 0. */
  public final double[] drift;

  private final ConstraintCheck check;
  private final WorkCounter work;
  private Prediction prediction;

  /** Phase 0 has the longest horizon. */
  public DualQp(Phase[] phases, WorkCounter work) {
    this.work = work;
    prediction = phases[0].move.objective.prediction;
    constraints = new Constraints(phases);
    check = constraints.check;
    hints = new Hints(constraints, phases[0].mostVariables());
    drift = new double[prediction.moves];
  }

  /** Takes what all schedules share; see {@link Constraints#pose}. */
  public void pose(Problem problem, double[] z, SteadyState aim, double[] slacks) {
    prediction = problem.objective.prediction;
    prediction.changeOfStart.apply(z, drift);
    constraints.pose(problem, z, aim, slacks);
    hints.clear();
  }

  /** Solves for a whole schedule, from its free optimum. */
  public Outcome solve(DualPoint dual, boolean[] sends, double ceiling) {
    if (!work.spend(2 + prediction.moves * (2 + prediction.moves * prediction.moves / 512))) {
      constraints.clear(dual);
      return Outcome.UNFINISHED;
    }
    imposeHolds(dual, sends);
    dual.measure();
    return resume(dual, ceiling);
  }

  /** The same for a schedule whose free optimum is known. */
  public Outcome solve(DualPoint dual, FreeOptimum optimum, double[] z, double ceiling) {
    constraints.clear(dual);
    if (!work.spend(
        4 + prediction.moves * (optimum.ofStart.rows() + optimum.directions.rows()) / 16)) {
      return Outcome.UNFINISHED;
    }
    dual.startAt(optimum, z);
    return resume(dual, ceiling);
  }

  /** Moves a point to a schedule's optimum without constraints. */
  void imposeHolds(DualPoint dual, boolean[] sends) {
    constraints.clear(dual);
    for (int t = 0; prediction.row(t) < prediction.moves; t++) {
      for (int row = prediction.row(t); !sends[t] && row < prediction.row(t + 1); row++) {
        dual.impose(prediction.changeOfMoves.row(row), drift[row], row + 1);
      }
    }
  }

  /** Makes one point a copy of another. Returns false if the work ran out. */
  public boolean copy(DualPoint from, DualPoint to) {
    to.copyFrom(from);
    return work.spend(2 + constraints.variables() * constraints.variables() / 256);
  }

  /**
   * Adds the hold of a row, after those so far, and keeps the active constraints. It is solved
   * without regard to the others, until {@link #resume}.
   */
  public Outcome hold(DualPoint dual, int row, double ceiling) {
    if (!work.spend(dual.pivotUnits())) {
      return Outcome.UNFINISHED;
    }
    double[] change = prediction.changeOfMoves.row(row);
    double residual = drift[row] + Vectors.dot(change, dual.point, row + 1);
    // An equation enters from the side on which it is violated.
    double scale = residual < 0 ? -prediction.changeScales[row] : prediction.changeScales[row];
    if (!dual.approach(change, scale, row + 1)
        && dual.active.blocking() < 0
        && scale * residual <= constraints.toleratedByActive(dual)) {
      // The active constraints all but imply it, so one of them gives way.
      scale = -scale;
      dual.approach(change, scale, row + 1);
    }
    if (!dual.raise(DualPoint.HOLD, scale * residual, ceiling)) {
      return Outcome.UNFINISHED;
    }
    return dual.value() < ceiling ? Outcome.SOLVED : Outcome.REFUTED;
  }

  /** Goes on until the point keeps all constraints. */
  public Outcome resume(DualPoint dual, double ceiling) {
    check.release();
    hints.rewind();
    Outcome outcome = iterate(dual, ceiling);
    hints.takeFrom(dual);
    return outcome;
  }

  private Outcome iterate(DualPoint dual, double ceiling) {
    int most = ITERATIONS_PER_VARIABLE * (constraints.variables() + 1);
    for (int i = 0; i < most && dual.value() < ceiling; i++) {
      int entering = hints.nextViolated(dual.point);
      entering = entering == Constraint.NONE ? constraints.mostViolated(dual, work) : entering;
      if (work.exhausted()) {
        return Outcome.UNFINISHED;
      }
      if (entering != Constraint.NONE) {
        enter(dual, entering, ceiling);
      } else if (constraints.tangents.excludes(dual.point)) {
        enterTangent(dual, ceiling);
      } else {
        dual.measure();
        if (dual.value() < ceiling) {
          return Outcome.SOLVED;
        }
      }
    }
    return dual.value() >= ceiling ? Outcome.REFUTED : Outcome.UNFINISHED;
  }

  /** Takes a row in, unless the work runs out. */
  private void enter(DualPoint dual, int entering, double ceiling) {
    if (work.spend(dual.pivotUnits())) {
      double[] normal = constraints.normal(entering);
      boolean movable = dual.approach(normal, Constraint.sign(entering), constraints.end(entering));
      check.markEntered(entering);
      if (movable || check.matters(entering, check.violation())) {
        dual.raise(entering, check.violation(), ceiling);
      }
    }
  }

  private void enterTangent(DualPoint dual, double ceiling) {
    if (work.spend(constraints.tangents.units())) {
      int entering = constraints.separate(dual);
      double[] normal = constraints.normal(entering);
      double value = Vectors.dot(normal, dual.point, constraints.variables());
      dual.approach(normal, 1, constraints.variables());
      dual.raise(entering, value - constraints.slack(entering), ceiling);
    }
  }
}
