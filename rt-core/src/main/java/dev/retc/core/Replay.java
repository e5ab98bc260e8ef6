package dev.retc.core;

import java.util.Arrays;

/**
 * Continues an earlier plan with the periodic controller and simulates it from the present state.
 * On an undisturbed plant the result is feasible and cheaper than the earlier plan by one stage
 * cost, which is all that the method's guarantees need from a decision.
 */
final class Replay {
  /**
   * The share by which a replayed plan may pass a bound. It has been simulated open loop, so the
   * plant has amplified its rounding errors.
   */
  private static final double TOLERANCE = 1e-7;

  private final Specification spec;
  private final Situation situation;
  private final InputLimits limits;
  private final double[] z;
  private final double[] next;

  Replay(Specification spec, Situation situation) {
    this.spec = spec;
    this.situation = situation;
    limits = new InputLimits(spec);
    z = new double[spec.size()];
    next = new double[spec.size()];
  }

  /**
   * Writes the schedule of the continued plan, and the constraints that are likely to be active.
   */
  void guess(Plan plan) {
    Phase phase = situation.phase;
    Plan earlier = situation.earlier;
    plan.steps = phase.steps;
    for (int t = 0; t < phase.steps; t++) {
      // The periodic controller is in phase j at the end of the horizon, and sends in phase 0.
      boolean periodic = (phase.terminalIndex - (phase.steps - t)) % spec.timetable.phases() == 0;
      plan.sends[t] = (earlier != null && t < earlier.steps) ? earlier.sends[t] : periodic;
    }
    plan.activeCount = 0;
    for (int i = 0; earlier != null && i < earlier.activeCount; i++) {
      int shifted = earlier.active[i] - ActiveSet.constraint(spec.rowsPerStep, false);
      if (shifted >= 0 && ActiveSet.row(shifted) < phase.rows.count) {
        plan.active[plan.activeCount++] = shifted;
      }
    }
  }

  /** Writes the continued plan with its cost, and returns whether it is feasible. */
  boolean run(Plan plan) {
    return simulate(situation.earlier == null ? 0 : situation.earlier.steps, plan);
  }

  /** The same schedule with every update from the periodic controller: feedback at no search. */
  void improvise(Plan plan) {
    simulate(0, plan);
  }

  /** The plan always keeps the bucket and the input limits, whatever else it breaks. */
  private boolean simulate(int keptSteps, Plan plan) {
    Phase phase = situation.phase;
    TokenBucket bucket = spec.timetable.bucket();
    guess(plan);
    System.arraycopy(situation.z, 0, z, 0, z.length);
    plan.cost = 0;
    double gauge = 0;
    long level = situation.tokens;
    int patience = situation.patience;
    double[] before = situation.held;
    for (int t = 0; t < phase.steps; t++) {
      double[] input = plan.inputs[t];
      boolean sends = (plan.sends[t] || patience <= 0) && bucket.allows(level);
      System.arraycopy(before, 0, input, 0, input.length);
      if (sends) {
        chooseUpdate(t, keptSteps, input);
        limits.clamp(input, before);
        sends = !Arrays.equals(input, before) || !situation.maySkip(plan.sends, t, patience);
      }
      plan.sends[t] = sends;
      level = bucket.next(level, sends);
      patience = situation.after(patience, sends);
      gauge = Math.max(gauge, advance(input, plan));
      before = input;
    }
    double terminalShare = situation.target.upperShares[Target.terminal(spec)];
    gauge = Math.max(gauge, spec.terminalSets.get(phase.terminalIndex).gauge(z) / terminalShare);
    plan.cost +=
        spec.terminalCosts.get(phase.terminalIndex).form(z, z) + spec.timetable.bucketCost(level);
    return gauge <= 1 + TOLERANCE
        && level >= phase.terminalLevel
        && situation.keepsAlive(plan.sends)
        && Double.isFinite(plan.cost);
  }

  private void chooseUpdate(int t, int keptSteps, double[] input) {
    Plan earlier = situation.earlier;
    if (earlier != null && t < keptSteps) {
      System.arraycopy(earlier.inputs[t], 0, input, 0, input.length);
      return;
    }
    spec.periodicGain.apply(z, input);
    for (int q = 0; q < input.length; q++) {
      input[q] += situation.target.z[spec.states + q];
    }
  }

  /**
   * Adds a step's cost and moves z on. Returns the step's gauge: at most 1 within the constraints.
   */
  private double advance(double[] input, Plan plan) {
    double[] steady = situation.target.z;
    for (int q = 0; q < input.length; q++) {
      z[spec.states + q] = input[q] - steady[spec.states + q];
    }
    plan.cost += spec.stageWeight.form(z, z);
    for (int i = 0; i < spec.states; i++) {
      next[i] = z[i] + steady[i];
    }
    double gauge = Math.max(spec.stateSet.gauge(next), spec.inputSet.gauge(input));
    spec.heldStep.apply(z, next);
    System.arraycopy(next, 0, z, 0, z.length);
    return gauge;
  }
}
