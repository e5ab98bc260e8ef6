package dev.retc.core.internal.loop;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.model.TerminalSet;
import dev.retc.core.internal.model.Terminals;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.search.Start;
import dev.retc.core.internal.tables.Objective;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Continues an earlier plan with the periodic controller and simulates it from the present state.
 * On an undisturbed plant the result is feasible and cheaper than the earlier plan by one stage
 * cost, which is all that the method's guarantees need from a decision.
 */
final class ShiftedPlan {
  /**
   * The share by which a replayed plan may pass a bound. It has been simulated open loop, so the
   * plant has amplified its rounding errors.
   */
  private static final double TOLERANCE = 1e-7;

  private final Specification spec;

  /** The deviation, which becomes the end vector of a {@link TerminalSet}. */
  private final double[] z;

  private final double[] next;
  private final double[] miss;

  ShiftedPlan(Specification spec) {
    this.spec = spec;

    z = new double[spec.terminals.endLength];
    next = new double[z.length];
    miss = new double[spec.size];
  }

  /** Writes the schedule of the shifted plan, and the constraints that are likely to be active. */
  void guess(Problem problem, Start start, @Nullable Plan earlier, Schedule schedule) {
    shift(start.phase, earlier, schedule);
    boolean wantsAll = spec.expectsDisturbances || (earlier != null && earlier.isMove);
    if (wantsAll && problem.objective.sendCost == 0) {
      schedule.makeMaximal(spec.timetable, start.phase, start.tokens);
    }
  }

  private void shift(Phase phase, @Nullable Plan earlier, Schedule schedule) {
    schedule.reset(phase.steps);
    for (int t = 0; t < phase.steps; t++) {
      // The periodic controller is in phase j at the end of the horizon, and sends in phase 0.
      boolean periodic = (phase.terminalIndex - (phase.steps - t)) % spec.timetable.phases() == 0;
      schedule.sends[t] =
          (earlier != null && earlier.has(t)) ? earlier.schedule.sends[t] : periodic;
    }
    if (earlier != null) {
      schedule.shiftActiveFrom(earlier.schedule, spec.limits.rows());
    }
  }

  /** Writes the shifted plan to a steady state. Returns whether it is feasible in the problem. */
  boolean write(Problem problem, Aim aim, Start start, @Nullable Plan earlier, Plan plan) {
    shift(start.phase, earlier, plan.schedule);
    return simulate(problem, aim, start, earlier, plan);
  }

  /** The same schedule with every update from the periodic controller: feedback at no search. */
  void improvise(Aim aim, Start start, @Nullable Plan earlier, Plan plan) {
    shift(start.phase, earlier, plan.schedule);
    simulate(start.phase.around(aim.steady), aim, start, null, plan);
  }

  /** The plan always keeps the bucket and the input limits, whatever else it breaks. */
  private boolean simulate(
      Problem problem, Aim aim, Start start, @Nullable Plan earlier, Plan plan) {
    SteadyState steady = aim.steady;
    Phase phase = start.phase;
    TokenBucket bucket = spec.timetable.bucket();
    boolean[] sends = plan.schedule.sends;
    plan.isMove = problem.isMove();
    plan.isAtRest = false;
    plan.cost = 0;
    Vectors.copy(steady.theta, plan.theta);
    for (int i = 0; i < plan.tail.length; i++) {
      plan.tail[i] = earlier != null && plan.isMove ? earlier.tail[i] : 0;
    }
    start.deviation(steady, z);
    double gauge = 0;
    long level = start.tokens;
    int holdsLeft = start.keepAlive.holdsLeft;
    double[] before = start.held;
    for (int t = 0; t < phase.steps; t++) {
      double[] input = plan.inputs[t];
      boolean send = (sends[t] || holdsLeft <= 0) && bucket.allows(level);
      Vectors.copy(before, input);
      if (send) {
        chooseUpdate(earlier, t, steady, plan.tail, input);
        spec.limits.clamp(input, before, next);
        send = !Arrays.equals(input, before) || start.keepsRepeat(sends, t, holdsLeft);
      }
      sends[t] = send;
      level = bucket.next(level, send);
      holdsLeft = start.keepAlive.after(holdsLeft, send);
      gauge = Math.max(gauge, apply(phase.stages[t], steady, input, before));
      plan.cost += step(aim, t);
      before = input;
    }
    System.arraycopy(steady.position, 0, z, spec.size, spec.size + 1);
    System.arraycopy(plan.tail, 0, z, spec.terminals.tailOffset, plan.tail.length);
    plan.cost +=
        phase.terminalCost.form(z, z)
            + Vectors.dot(plan.tail, plan.tail, plan.tail.length)
            + terms(problem.objective, start, plan.schedule, level);

    return Math.max(gauge, problem.terminal.gauge(z, steady.room())) <= 1 + TOLERANCE
        && level >= phase.terminalLevel
        && start.keepAlive.isKept(sends, phase)
        && Double.isFinite(plan.cost);
  }

  /** Moves z on by step t, and returns that step's cost. */
  private double step(Aim aim, int t) {
    Vectors.copy(z, miss);
    spec.heldStep.apply(miss, z);
    int theta = t * spec.foreseen;
    int d = theta + spec.inputs;
    for (int i = 0; aim.foresees && i < spec.size; i++) {
      miss[i] -=
          dot(spec.steadyStates.row(i), aim, theta) + dot(spec.disturbances.steady.row(i), aim, d);
      z[i] += i < spec.states ? dot(spec.disturbances.effect.row(i), aim, d) : 0;
    }
    return spec.stageWeight.form(miss, miss);
  }

  private static double dot(double[] row, Aim aim, int from) {
    double sum = 0;
    for (int j = 0; j < row.length; j++) {
      sum += row[j] * aim.future[from + j];
    }
    return sum;
  }

  /** Under noise, the tokens that are left over go to repeats of the input, as in a search. */
  private double terms(Objective objective, Start start, Schedule schedule, long level) {
    if (level < start.phase.terminalLevel) {
      return objective.leastTerms(level);
    }
    boolean sendsNow = schedule.sends[0];
    if (spec.expectsDisturbances && objective.sendCost == 0) {
      schedule.makeMaximal(spec.timetable, start.phase, start.tokens);
    }
    double terms = objective.terms(schedule.sends, level);
    schedule.sends[0] = sendsNow;
    return terms;
  }

  /** The earlier plan's, or after its end u = u_s + Kz + Cv, with v ← Fv. */
  private void chooseUpdate(
      @Nullable Plan earlier, int t, SteadyState steady, double[] v, double[] input) {
    if (earlier != null && earlier.has(t)) {
      Vectors.copy(earlier.inputs[t], input);
      return;
    }
    Terminals terminals = spec.terminals;
    terminals.gain.apply(z, input);
    for (int q = 0; q < input.length; q++) {
      input[q] += steady.z[spec.states + q] + Vectors.dot(terminals.tail.gain.row(q), v, v.length);
    }
    terminals.tail.step.apply(v, next);
    Vectors.copy(next, v);
  }

  /** Puts an input into z, and returns the step's gauge: at most 1 within the constraints. */
  private double apply(StageSets stage, SteadyState steady, double[] input, double[] before) {
    double gauge = stage.changeGauge(input, before, next);
    for (int i = 0; i < spec.states; i++) {
      next[i] = z[i] + steady.position[i];
    }
    gauge = Math.max(gauge, stage.states.gauge(next));
    for (int q = 0; q < input.length; q++) {
      z[spec.states + q] = input[q] - steady.z[spec.states + q];
      next[q] = z[spec.states + q] + steady.position[spec.states + q];
    }
    return Math.max(gauge, stage.inputs.gauge(next));
  }
}
