package dev.retc.core.internal.loop;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.search.InitialCondition;
import dev.retc.core.internal.search.KeepAlive;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.tables.Phase;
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
  private final InitialCondition initial;
  private final InputLimits limits;

  /** The deviation, with room for the target's position after it. */
  private final double[] z;

  private final double[] next;
  private double cost;

  ShiftedPlan(Specification spec, InitialCondition initial) {
    this.spec = spec;
    this.initial = initial;
    limits = new InputLimits(spec);
    z = new double[2 * spec.size + 1];
    next = new double[spec.size];
  }

  /** Writes the schedule of the shifted plan, and the constraints that are likely to be active. */
  void guess(@Nullable Plan earlier, Schedule schedule) {
    shift(earlier, schedule);
    if (spec.expectsDisturbances) {
      schedule.makeMaximal(spec.timetable, initial.phase(), initial.tokens());
    }
  }

  private void shift(@Nullable Plan earlier, Schedule schedule) {
    Phase phase = initial.phase();
    schedule.reset(phase.steps);
    for (int t = 0; t < phase.steps; t++) {
      // The periodic controller is in phase j at the end of the horizon, and sends in phase 0.
      boolean periodic = (phase.terminalIndex - (phase.steps - t)) % spec.timetable.phases() == 0;
      schedule.sends[t] =
          (earlier != null && t < earlier.steps()) ? earlier.schedule.sends[t] : periodic;
    }
    if (earlier != null) {
      schedule.shiftActiveFrom(
          earlier.schedule, spec.limits.rows(), phase.rowsAround(initial.target).count);
    }
  }

  /** Writes the shifted plan with its cost, and returns whether it is feasible. */
  boolean write(@Nullable Plan earlier, Plan plan) {
    shift(earlier, plan.schedule);
    return simulate(earlier, plan);
  }

  /** The same schedule with every update from the periodic controller: feedback at no search. */
  void improvise(@Nullable Plan earlier, Plan plan) {
    shift(earlier, plan.schedule);
    simulate(null, plan);
  }

  /** The plan always keeps the bucket and the input limits, whatever else it breaks. */
  private boolean simulate(@Nullable Plan earlier, Plan plan) {
    Phase phase = initial.phase();
    TokenBucket bucket = spec.timetable.bucket();
    boolean[] sends = plan.schedule.sends;
    System.arraycopy(initial.z, 0, z, 0, initial.z.length);
    cost = 0;
    double gauge = 0;
    long level = initial.tokens();
    int holdsLeft = initial.keepAlive.holdsLeft();
    double[] before = initial.held;
    for (int t = 0; t < phase.steps; t++) {
      double[] input = plan.inputs[t];
      boolean send = (sends[t] || holdsLeft <= 0) && bucket.allows(level);
      System.arraycopy(before, 0, input, 0, input.length);
      if (send) {
        chooseUpdate(earlier, t, input);
        limits.clamp(input, before);
        send =
            !Arrays.equals(input, before)
                || (t > 0 && spec.expectsDisturbances)
                || !KeepAlive.maySkip(sends, phase, t, holdsLeft);
      }
      sends[t] = send;
      level = bucket.next(level, send);
      holdsLeft = initial.keepAlive.after(holdsLeft, send);
      gauge = Math.max(gauge, advance(phase.stages[t], input, before));
      before = input;
    }
    phase.ellipsoid.apply(z, next);
    double radius = Math.sqrt(Vectors.dot(next, next, phase.ellipsoid.rows()));
    gauge =
        Math.max(
            gauge,
            Math.max(
                terminalGauge(phase),
                radius > 0 ? radius / Math.max(0, initial.target.room()) : 0));
    cost +=
        spec.terminalCosts.get(phase.terminalIndex).form(z, z)
            + costOfSchedule(plan.schedule, level);
    plan.setCost(cost);
    return gauge <= 1 + TOLERANCE
        && level >= phase.terminalLevel
        && initial.keepAlive.isKept(sends, phase)
        && Double.isFinite(cost);
  }

  /** Under noise, the tokens that are left over go to repeats of the input, as in a search. */
  private double costOfSchedule(Schedule schedule, long level) {
    Phase phase = initial.phase();
    if (level < phase.terminalLevel) {
      return spec.timetable.bucketCost(level) + phase.noise.least;
    }
    boolean sendsNow = schedule.sends[0];
    if (spec.expectsDisturbances) {
      schedule.makeMaximal(spec.timetable, phase, initial.tokens());
    }
    double terms = phase.costOf(spec.timetable, schedule.sends, level);
    schedule.sends[0] = sendsNow;
    return terms;
  }

  private void chooseUpdate(@Nullable Plan earlier, int t, double[] input) {
    if (earlier != null && t < earlier.steps()) {
      System.arraycopy(earlier.inputs[t], 0, input, 0, input.length);
      return;
    }
    spec.periodicGain.apply(z, input);
    for (int q = 0; q < input.length; q++) {
      input[q] += initial.target.z[spec.states + q];
    }
  }

  /**
   * Adds a step's cost and moves z on. Returns the step's gauge: at most 1 within the constraints.
   */
  private double advance(StageSets stage, double[] input, double[] before) {
    SteadyState target = initial.target;
    for (int q = 0; q < input.length; q++) {
      z[spec.states + q] = input[q] - target.z[spec.states + q];
      next[q] = input[q] - before[q];
    }
    cost += spec.stageWeight.form(z, z);
    double gauge = stage.changes.gauge(next);
    for (int i = 0; i < spec.states; i++) {
      next[i] = z[i] + target.position[i];
    }
    gauge = Math.max(gauge, stage.states.gauge(next));
    for (int q = 0; q < input.length; q++) {
      next[q] = z[spec.states + q] + target.position[spec.states + q];
    }
    gauge = Math.max(gauge, stage.inputs.gauge(next));
    spec.heldStep.apply(z, next);
    System.arraycopy(next, 0, z, 0, next.length);
    return gauge;
  }

  private double terminalGauge(Phase phase) {
    if (!initial.target.isShifted() && !spec.tightened) {
      return spec.terminalSets.get(phase.terminalIndex).gauge(z);
    }
    System.arraycopy(initial.target.position, 0, z, spec.size, spec.size + 1);
    return phase.trackingSet.gauge(z);
  }
}
