package dev.retc.core;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.loop.Budget;
import dev.retc.core.internal.loop.ClosedLoop;
import dev.retc.core.internal.loop.Plan;

/**
 * What to do in one step. A {@link Controller} reuses one instance, so read it before the next
 * call.
 *
 * <p>Every outcome has a defined input. Without a plan it is the safe input: zero, or that of the
 * operating point. That is sent if the bucket allows and the actuator holds anything else; until
 * then it is the held input.
 */
public final class Decision {
  private final Plan plan;
  private final Budget budget;
  private final Coordinates coordinates;

  Decision(ClosedLoop loop, Coordinates coordinates) {
    this.coordinates = coordinates;
    plan = loop.plan;
    budget = loop.budget;
  }

  /** Returns what the decision is worth. */
  public Status status() {
    return plan.status;
  }

  /** Returns whether to send the input now. */
  public boolean transmit() {
    return plan.schedule.sends[0];
  }

  /** Returns entry {@code i} of the input in force after this decision, or NaN if there is none. */
  public double input(int i) {
    return coordinates.absoluteInput(i, Vectors.entry(plan.inputs[0], i));
  }

  /**
   * Returns the plan's cost with its terminal cost, bucket term, noise term and the price of its
   * updates, or infinity without a plan. In a move it counts from the steady state that is being
   * steered to.
   */
  public double cost() {
    return plan.cost;
  }

  /**
   * Returns the most by which the cost can exceed the optimum: 0 if the status is optimal, and
   * infinity unless it is that or feasible.
   */
  public double gap() {
    return plan.gap;
  }

  /** Returns the units of search spent, as the work limit counts them. */
  public long work() {
    return budget.spent;
  }

  /** Returns whether the work limit or the time limit ended a search before it was done. */
  public boolean wasCutShort() {
    return budget.cutShort;
  }

  /** Returns the number of steps in the plan, or 0 without one. */
  public int plannedSteps() {
    return plan.schedule.steps();
  }

  /** Returns whether the plan sends {@code step} steps from now; false outside the plan. */
  public boolean plannedTransmit(int step) {
    return plan.has(step) && plan.schedule.sends[step];
  }

  /** Returns entry {@code i} of the input {@code step} steps from now; NaN outside the plan. */
  public double plannedInput(int step, int i) {
    double input = plan.has(step) ? Vectors.entry(plan.inputs[step], i) : Double.NaN;
    return coordinates.absoluteInput(i, input);
  }
}
