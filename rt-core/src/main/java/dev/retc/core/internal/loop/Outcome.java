package dev.retc.core.internal.loop;

import dev.retc.core.Status;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.tables.Phase;
import java.util.Arrays;

/** The last decision, which the API shows as a {@code Decision}. Only this package changes it. */
public final class Outcome {
  final Plan plan;
  final double[] input;

  final double[] safe;

  private Status status = Status.UNKNOWN;
  private boolean transmit;
  private double gap = Double.POSITIVE_INFINITY;

  private final Budget budget;

  Outcome(Specification spec, Phase longest, Budget budget) {
    this.budget = budget;
    plan = new Plan(spec, longest);
    input = new double[spec.inputs];
    safe = Arrays.copyOfRange(spec.origin.operatingPoint, spec.states, spec.size);
  }

  /** Takes the first step of the plan. */
  void follow(Status worth, double mostExcess) {
    status = worth;
    gap = mostExcess;
    transmit = plan.schedule.sends[0];
    System.arraycopy(plan.inputs[0], 0, input, 0, input.length);
  }

  /** Goes to the safe input from {@code held}, if {@code allowed} to send. */
  void retreat(Status cause, double[] held, boolean allowed) {
    status = cause;
    gap = Double.POSITIVE_INFINITY;
    plan.clear();
    transmit = false;
    for (int i = 0; i < input.length; i++) {
      transmit |= allowed && held[i] != safe[i];
    }
    for (int i = 0; i < input.length; i++) {
      input[i] = transmit ? safe[i] : held[i];
    }
  }

  public Status status() {
    return status;
  }

  public boolean transmit() {
    return transmit;
  }

  public double input(int i) {
    return Vectors.entry(input, i);
  }

  public double cost() {
    return plan.cost();
  }

  public double gap() {
    return gap;
  }

  public long work() {
    return budget.spent();
  }

  public boolean wasCutShort() {
    return budget.wasCutShort();
  }

  public int plannedSteps() {
    return plan.steps();
  }

  public boolean plannedTransmit(int step) {
    return step >= 0 && step < plan.steps() && plan.schedule.sends[step];
  }

  public double plannedInput(int step, int i) {
    return step >= 0 && step < plan.steps() ? Vectors.entry(plan.inputs[step], i) : Double.NaN;
  }
}
