package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.search.Solution;
import dev.retc.core.internal.search.Start;
import dev.retc.core.internal.tables.Prediction;
import dev.retc.core.internal.tables.Problem;
import org.jspecify.annotations.Nullable;

/** Turns a search's solution into a plan that keeps the input limits exactly. */
final class PlanWriter {
  /** An update that differs less from the held input, against the plan's size, is not sent. */
  private static final double SAME_INPUT = 1e-11;

  /** Nor is one that differs by less than this share of the values that it is computed from. */
  private static final double ROUNDING = 1e-14;

  /**
   * A loop comes to rest once all of its plan's updates are below the first share of those values,
   * and sends again above the second. With one threshold, it would keep correcting the effect of
   * the update that it last dropped, and so keep its bucket empty.
   */
  private static final double COMES_TO_REST = 1e-9;

  private static final double STAYS_AT_REST = 3e-8;

  /** A move's size is mostly its offset. Dropping updates by that measure could break a bound. */
  private static final double SIZE_IN_A_MOVE = 1e-3;

  private final Specification spec;
  private final double[] change;

  /** For each input, the size of the absolute values that it is computed from. */
  private final double[] scales;

  PlanWriter(Specification spec) {
    this.spec = spec;
    change = new double[spec.inputs];
    scales = new double[spec.inputs];
  }

  /** Writes all but the status. The solution must exist. */
  void write(
      Solution solution,
      Problem problem,
      SteadyState aim,
      Start start,
      @Nullable Plan earlier,
      Plan plan) {
    Prediction prediction = problem.objective.prediction;
    plan.isMove = problem.isMove();
    measure(prediction, aim, start);
    writeInputs(solution, prediction, aim, plan);
    boolean wasAtRest = earlier != null && earlier.isAtRest;
    plan.isAtRest =
        !plan.isMove && isAtRest(start, wasAtRest ? STAYS_AT_REST : COMES_TO_REST, plan);
    dropRepeats(solution, prediction, start, plan);
    for (int q = 0; q < plan.theta.length; q++) {
      plan.theta[q] = plan.isMove ? solution.input(q) : 0;
    }
    double offset = spec.terminals.offsetWeight * spec.steadyWeight.form(plan.theta, plan.theta);
    Vectors.add(plan.theta, 1, aim.theta, plan.theta.length);
    for (int i = 0; i < plan.tail.length; i++) {
      plan.tail[i] = plan.isMove ? solution.variable(prediction.moves + i) : 0;
    }
    long level = plan.schedule.finalLevel(spec.timetable.bucket(), start.tokens);
    double terms = problem.objective.terms(solution.schedule.sends, level);
    int planned = prediction.moves + (plan.isMove ? plan.tail.length : 0);
    plan.cost = Math.max(0, solution.cost(planned) - offset) + terms;
    double total = solution.cost(problem.rows.variables) + terms;
    plan.gap = solution.settled ? 0 : Math.max(0, total - solution.lowerBound());
  }

  private void measure(Prediction prediction, SteadyState aim, Start start) {
    for (int q = 0; q < scales.length; q++) {
      double[] gain = prediction.inputOfStart.row(prediction.lead + q);
      scales[q] = Math.abs(start.held[q]) + Math.abs(spec.origin.z[spec.states + q]);
      for (int i = 0; i < spec.states; i++) {
        scales[q] += Math.abs(gain[i]) * (Math.abs(aim.z[i]) + Math.abs(spec.origin.z[i]));
      }
    }
  }

  /** Writes the updates as they were solved. */
  private void writeInputs(Solution solution, Prediction prediction, SteadyState aim, Plan plan) {
    plan.schedule.copyFrom(solution.schedule, 0);
    for (int t = 0; plan.has(t); t++) {
      for (int q = 0; q < spec.inputs && plan.schedule.sends[t]; q++) {
        plan.inputs[t][q] = solution.input(prediction.row(t) + q) + aim.z[spec.states + q];
      }
    }
  }

  private boolean isAtRest(Start start, double share, Plan plan) {
    for (int t = 0; plan.has(t); t++) {
      for (int q = 0; q < spec.inputs && plan.schedule.sends[t]; q++) {
        if (!(Math.abs(plan.inputs[t][q] - start.held[q]) <= share * scales[q])) {
          return false;
        }
      }
    }
    return true;
  }

  /** Clips each update, and holds in its place if it changes nothing and is not needed. */
  private void dropRepeats(Solution solution, Prediction prediction, Start start, Plan plan) {
    boolean[] solved = solution.schedule.sends;
    boolean[] sends = plan.schedule.sends;
    double size = solution.size() * (plan.isMove ? SIZE_IN_A_MOVE : 1);
    double[] before = start.held;
    int holdsLeft = start.keepAlive.holdsLeft;
    for (int t = 0; plan.has(t); t++) {
      double[] input = plan.inputs[t];
      boolean differs = false;
      if (solved[t] && !plan.isAtRest) {
        spec.limits.clamp(input, before, change);
        differs = differs(input, before, prediction, t, size);
      }
      for (int q = 0; q < input.length && !differs; q++) {
        input[q] = before[q];
      }
      sends[t] = differs || (solved[t] && start.keepsRepeat(solved, t, holdsLeft));
      holdsLeft = start.keepAlive.after(holdsLeft, sends[t]);
      before = input;
    }
  }

  private boolean differs(
      double[] input, double[] held, Prediction prediction, int t, double size) {
    boolean differs = false;
    for (int q = 0; q < input.length; q++) {
      int row = prediction.row(t) + q;
      double rounding = prediction.lead > 0 ? SAME_INPUT * Math.abs(held[q]) : 0;
      double least =
          SAME_INPUT * size * prediction.inputOfMoves.row(row)[row] + ROUNDING * scales[q];
      differs |= Math.abs(input[q] - held[q]) > least + rounding;
    }
    return differs;
  }
}
