package dev.retc.internal.host.trip;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Signals;
import org.jspecify.annotations.Nullable;

/**
 * Watches a run's measurements, for the user's limits and for a sensor that has failed. Only {@link
 * #cause} allocates.
 */
public final class Trip {
  private final Problem problem;
  private final Hardware.Trip limits;
  private final @Nullable Plausibility plausibility;

  /** The input of the step before. */
  private final double[] input;

  private int beyond = -1;
  private double value;
  private boolean tripped;

  public Trip(Problem problem, double[] safe) {
    this.problem = problem;
    limits = problem.hardware().trip();
    plausibility =
        problem.hardware().isWired() && limits.onContradiction() ? new Plausibility(problem) : null;
    input = safe.clone();
  }

  /** Takes the first state and measurement. */
  public void start(double[] x, double[] y) {
    if (plausibility != null) {
      plausibility.start(x);
    }
    checkLimits(y);
  }

  /** Weighs a measurement against the model. */
  public void check(double[] y) {
    tripped |= plausibility != null && plausibility.check(y, input);
  }

  /** Looks at the limits alone, which is quick enough to come before a decision. */
  public void checkLimits(double[] y) {
    for (int i = 0; i < y.length && !tripped; i++) {
      if (y[i] < limits.lowest()[i] || y[i] > limits.highest()[i]) {
        beyond = i;
        value = y[i];
        tripped = true;
      }
    }
  }

  /** Moves on by one step under the input u. */
  public void advance(double[] u) {
    System.arraycopy(u, 0, input, 0, u.length);
    if (plausibility != null) {
      plausibility.advance(u);
    }
  }

  public boolean isTripped() {
    return tripped;
  }

  /** Says why it has tripped. */
  public String cause() {
    if (beyond < 0 && plausibility != null) {
      return plausibility.diagnosis()
          + ". Check with retc probe; hardware.trip = false turns this check off";
    }
    Signals.Signal signal = problem.signals().outputs().get(beyond);
    boolean low = value < limits.lowest()[beyond];
    return "%s reads %s, past the %s of hardware.%s"
        .formatted(
            Diagnosis.channel(problem, beyond),
            Words.printable(signal.amount(value, 4)),
            Numbers.brief((low ? limits.lowest() : limits.highest())[beyond]),
            low ? "trip_min" : "trip_max");
  }
}
