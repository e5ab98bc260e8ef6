package dev.retc.core.internal.loop;

import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.search.InitialCondition;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.tables.Phase;

/** A schedule with its inputs and its cost, and where it starts and aims. */
final class Plan {
  final Schedule schedule;

  /** The input in force in each step, whether sent or held. */
  final double[][] inputs;

  /** The θ of the steady state in whose terminal set it ends. */
  final double[] target;

  private final Specification spec;

  /** Its first z as a deviation from that steady state, and the input there. */
  private final double[] start;

  private final double[] steadyInput;
  private final double[] next;
  private Phase phase;
  private double cost;

  Plan(Specification spec, Phase longest) {
    this.spec = spec;
    phase = longest;
    schedule = new Schedule(longest);
    inputs = new double[longest.steps][spec.inputs];
    target = new double[spec.inputs];
    steadyInput = new double[spec.inputs];
    start = new double[spec.size];
    next = new double[spec.size];
  }

  /** Returns the length; 0 if there is no plan. */
  int steps() {
    return schedule.steps();
  }

  /** The phase in which it was made. */
  Phase phase() {
    return phase;
  }

  /** Returns the cost; infinite if there is no plan. */
  double cost() {
    return steps() > 0 ? cost : Double.POSITIVE_INFINITY;
  }

  void setCost(double total) {
    cost = total;
  }

  /** Records that it starts from the initial condition, whose target is at θ. */
  void anchor(InitialCondition initial, double[] theta) {
    phase = initial.phase();
    System.arraycopy(theta, 0, target, 0, target.length);
    System.arraycopy(initial.z, 0, start, 0, start.length);
    System.arraycopy(initial.target.z, spec.states, steadyInput, 0, steadyInput.length);
  }

  void clear() {
    schedule.reset(0);
  }

  /** Becomes what is left of {@code other} after none or one of its steps. */
  void copyFrom(Plan other, int skipped) {
    phase = other.phase;
    cost = other.cost;
    System.arraycopy(other.target, 0, target, 0, target.length);
    System.arraycopy(other.start, 0, start, 0, start.length);
    System.arraycopy(other.steadyInput, 0, steadyInput, 0, steadyInput.length);
    if (skipped > 0 && other.steps() > 0) {
      advance(start, other.inputs[0]);
    }
    schedule.copyFrom(other.schedule, skipped);
    for (int t = 0; t < steps(); t++) {
      System.arraycopy(other.inputs[t + skipped], 0, inputs[t], 0, inputs[t].length);
    }
  }

  /** Writes the deviation from its target at which it ends. */
  void predictEnd(double[] z) {
    System.arraycopy(start, 0, z, 0, start.length);
    for (int t = 0; t < steps(); t++) {
      advance(z, inputs[t]);
    }
  }

  private void advance(double[] z, double[] input) {
    for (int q = 0; q < input.length; q++) {
      z[spec.states + q] = input[q] - steadyInput[q];
    }
    spec.heldStep.apply(z, next);
    System.arraycopy(next, 0, z, 0, next.length);
  }
}
