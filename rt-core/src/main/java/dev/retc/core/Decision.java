package dev.retc.core;

import dev.retc.core.internal.loop.Outcome;

/**
 * What to do in one step. A {@link Controller} reuses one instance, so read it before the next
 * call.
 *
 * <p>Every outcome has a defined input. Without a plan it is the safe input: zero, or that of the
 * operating point. That is sent if the bucket allows and the actuator holds anything else; until
 * then it is the held input.
 */
public final class Decision {
  private final Outcome outcome;
  private final Coordinates coordinates;

  Decision(Outcome outcome, Coordinates coordinates) {
    this.coordinates = coordinates;
    this.outcome = outcome;
  }

  /** Returns what the decision is worth. */
  public Status status() {
    return outcome.status();
  }

  /** Returns whether to send the input now. */
  public boolean transmit() {
    return outcome.transmit();
  }

  /** Returns entry {@code i} of the input in force after this decision, or NaN if there is none. */
  public double input(int i) {
    return coordinates.absoluteInput(i, outcome.input(i));
  }

  /**
   * Returns the plan's cost with its terminal cost, bucket term and noise term, or infinity without
   * a plan.
   */
  public double cost() {
    return outcome.cost();
  }

  /**
   * Returns the most by which the cost can exceed the optimum: 0 if the status is optimal, and
   * infinity unless it is that or feasible.
   */
  public double gap() {
    return outcome.gap();
  }

  /** Returns the units of search spent, as the work limit counts them. */
  public long work() {
    return outcome.work();
  }

  /** Returns whether the work limit or the time limit ended a search before it was done. */
  public boolean wasCutShort() {
    return outcome.wasCutShort();
  }

  /** Returns the number of steps in the plan, or 0 without one. */
  public int plannedSteps() {
    return outcome.plannedSteps();
  }

  /** Returns whether the plan sends {@code step} steps from now; false outside the plan. */
  public boolean plannedTransmit(int step) {
    return outcome.plannedTransmit(step);
  }

  /** Returns entry {@code i} of the input {@code step} steps from now; NaN outside the plan. */
  public double plannedInput(int step, int i) {
    return coordinates.absoluteInput(i, outcome.plannedInput(step, i));
  }
}
