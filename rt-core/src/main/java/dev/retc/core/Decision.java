package dev.retc.core;

/**
 * What to do in one step. A {@link Controller} reuses one instance, so read it before the next
 * call.
 *
 * <p>Every outcome has a defined input. Without a plan it is the safe input, zero, which is sent if
 * the bucket allows and the actuator holds anything else; until then it is the held input.
 */
public final class Decision {
  final Plan plan;
  final double[] input;
  Status status = Status.UNKNOWN;
  boolean transmit;
  double gap = Double.POSITIVE_INFINITY;
  long work;

  Decision(int mostSteps, int inputs) {
    plan = new Plan(mostSteps, inputs);
    input = new double[inputs];
  }

  /** Returns what the decision is worth. */
  public Status status() {
    return status;
  }

  /** Returns whether to send the input now. */
  public boolean transmit() {
    return transmit;
  }

  /** Returns entry {@code i} of the input in force after this decision, or NaN if there is none. */
  public double input(int i) {
    return Vectors.entry(input, i);
  }

  /**
   * Returns the plan's cost, terminal cost and bucket term included, or infinity without a plan.
   */
  public double cost() {
    return plan.steps > 0 ? plan.cost : Double.POSITIVE_INFINITY;
  }

  /**
   * Returns the most by which the cost can exceed the optimum: 0 if the status is optimal, and
   * infinity unless it is that or feasible.
   */
  public double gap() {
    return gap;
  }

  /** Returns the units of search spent, as the work limit counts them. */
  public long work() {
    return work;
  }

  /** Returns the number of steps in the plan, or 0 without one. */
  public int plannedSteps() {
    return plan.steps;
  }

  /** Returns whether the plan sends {@code step} steps from now; false outside the plan. */
  public boolean plannedTransmit(int step) {
    return step >= 0 && step < plan.steps && plan.sends[step];
  }

  /** Returns entry {@code i} of the input {@code step} steps from now; NaN outside the plan. */
  public double plannedInput(int step, int i) {
    boolean inside = step >= 0 && step < plan.steps && i >= 0 && i < input.length;
    return inside ? plan.inputs[step][i] : Double.NaN;
  }

  /** Takes the first step of the plan. */
  void follow(Status worth, double mostExcess) {
    gap = mostExcess;
    status = worth;
    transmit = plan.sends[0];
    System.arraycopy(plan.inputs[0], 0, input, 0, input.length);
  }

  /** Goes to the safe input from {@code held}, if {@code allowed} to send. */
  void retreat(Status cause, double[] held, boolean allowed) {
    status = cause;
    plan.steps = 0;
    gap = Double.POSITIVE_INFINITY;
    transmit = false;
    for (double entry : held) {
      transmit |= allowed && entry != 0;
    }
    for (int i = 0; i < input.length; i++) {
      input[i] = transmit ? 0 : held[i];
    }
  }
}
