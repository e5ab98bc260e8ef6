package dev.retc.core;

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
  private final double[] z;
  private final double[] next;

  Replay(Specification spec) {
    this.spec = spec;
    z = new double[spec.size()];
    next = new double[spec.size()];
  }

  /**
   * Writes the schedule of the continued plan, and the constraints that are likely to be active.
   */
  void guess(Phase phase, Plan earlier, Plan plan) {
    plan.steps = phase.steps;
    for (int t = 0; t < phase.steps; t++) {
      // The periodic controller is in phase j at the end of the horizon, and sends in phase 0.
      boolean periodic = (phase.terminalIndex - (phase.steps - t)) % spec.timetable.phases() == 0;
      plan.sends[t] = t < earlier.steps ? earlier.sends[t] : periodic;
    }
    plan.activeCount = 0;
    for (int i = 0; i < earlier.activeCount; i++) {
      int shifted = earlier.active[i] - ActiveSet.constraint(phase.rows.perStep, false);
      if (shifted >= 0 && ActiveSet.row(shifted) < phase.rows.count) {
        plan.active[plan.activeCount++] = shifted;
      }
    }
  }

  /**
   * Writes the continued plan with its cost to {@code plan}, and returns whether it is feasible.
   */
  boolean run(Phase phase, Plan earlier, double[] start, long tokens, Plan plan) {
    guess(phase, earlier, plan);
    System.arraycopy(start, 0, z, 0, z.length);
    plan.cost = 0;
    double gauge = 0;
    for (int t = 0; t < phase.steps; t++) {
      double[] input = plan.inputs[t];
      if (!plan.sends[t]) {
        System.arraycopy(z, spec.states, input, 0, spec.inputs);
      } else if (t < earlier.steps) {
        System.arraycopy(earlier.inputs[t], 0, input, 0, spec.inputs);
      } else {
        spec.periodicGain.apply(z, input);
        spec.inputSet.clamp(input);
      }
      boolean differs = false;
      for (int q = 0; q < spec.inputs; q++) {
        differs |= input[q] != z[spec.states + q];
      }
      plan.sends[t] = differs;
      System.arraycopy(input, 0, z, spec.states, spec.inputs);
      gauge = Math.max(gauge, Math.max(spec.stateSet.gauge(z), spec.inputSet.gauge(input)));
      plan.cost += spec.stageWeight.form(z, z);
      spec.heldStep.apply(z, next);
      System.arraycopy(next, 0, z, 0, z.length);
    }
    gauge = Math.max(gauge, spec.terminalSets.get(phase.terminalIndex).gauge(z));
    long level = plan.finalLevel(spec.timetable.bucket(), tokens);
    plan.cost +=
        spec.terminalCosts.get(phase.terminalIndex).form(z, z) + spec.timetable.bucketCost(level);
    return gauge <= 1 + TOLERANCE && level >= phase.terminalLevel && Double.isFinite(plan.cost);
  }
}
