package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.search.InitialCondition;
import dev.retc.core.internal.search.KeepAlive;
import dev.retc.core.internal.search.Solution;

/** Turns the search's solution into a plan that keeps the input limits exactly. */
final class PlanWriter {
  /** An update that differs less from the held input, relative to its terms, is not sent. */
  private static final double SAME_INPUT = 1e-11;

  private final Specification spec;
  private final InitialCondition initial;
  private final InputLimits limits;

  PlanWriter(Specification spec, InitialCondition initial) {
    this.spec = spec;
    this.initial = initial;
    limits = new InputLimits(spec);
  }

  void write(Solution solution, Plan plan) {
    plan.schedule.copyFrom(solution.schedule, 0);
    boolean[] solved = solution.schedule.sends;
    boolean[] sends = plan.schedule.sends;
    double size = solution.size();
    double[] before = initial.held;
    int holdsLeft = initial.keepAlive.holdsLeft();
    for (int t = 0; t < plan.steps(); t++) {
      double[] input = plan.inputs[t];
      boolean differs = solved[t] && update(solution, t, before, size, input);
      for (int q = 0; q < input.length && !differs; q++) {
        input[q] = before[q];
      }
      boolean kept = t > 0 && spec.expectsDisturbances;
      sends[t] =
          differs
              || (solved[t] && (kept || !KeepAlive.maySkip(solved, initial.phase(), t, holdsLeft)));
      holdsLeft = initial.keepAlive.after(holdsLeft, sends[t]);
      before = input;
    }
    long level = plan.schedule.finalLevel(spec.timetable.bucket(), initial.tokens());
    plan.setCost(solution.plantCost() + initial.phase().costOf(spec.timetable, solved, level));
  }

  /** Writes the update of step t, and returns whether it differs from the input before. */
  private boolean update(Solution solution, int t, double[] before, double size, double[] input) {
    for (int q = 0; q < input.length; q++) {
      input[q] = solution.input(t * input.length + q) + initial.target.z[spec.states + q];
    }
    limits.clamp(input, before);
    Matrix inputOfMoves = initial.phase().prediction.inputOfMoves;
    boolean differs = false;
    for (int q = 0; q < input.length; q++) {
      int row = t * input.length + q;
      double terms =
          Math.abs(before[q])
              + Math.abs(spec.origin.z[spec.states + q])
              + size * inputOfMoves.row(row)[row];
      differs |= Math.abs(input[q] - before[q]) > SAME_INPUT * terms;
    }
    return differs;
  }
}
