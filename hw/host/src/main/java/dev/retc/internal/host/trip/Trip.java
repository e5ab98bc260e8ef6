package dev.retc.internal.host.trip;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Watches a run's measurements, for the user's limits and for a sensor that has failed. Only {@link
 * #cause} allocates.
 */
public final class Trip {
  private static final int LEAST_PATIENCE = 25;
  private static final int HORIZONS_OF_PATIENCE = 4;

  private final Problem problem;
  private final Hardware.Trip limits;
  private final @Nullable Watch watch;

  private int beyond = -1;
  private double value;
  private boolean tripped;

  public Trip(Problem problem, double[] safe) {
    this.problem = problem;
    limits = problem.hardware().trip();
    watch =
        problem.hardware().isWired() && limits.onContradiction() ? new Watch(problem, safe) : null;
  }

  /** Returns what a person should know of the failures that would not trip in time. */
  public static Optional<String> advice(Problem problem) {
    return IntStream.range(
            0,
            problem.hardware().trip().onContradiction() ? problem.hardware().sensors().size() : 0)
        .mapToObj(i -> DeadSensor.advice(problem, i))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** Says what each sensor reads, which shows a wrong wire at a glance. */
  public static String readings(Problem problem, double[] y) {
    return IntStream.range(0, y.length)
        .mapToObj(i -> reading(problem, i, y[i]))
        .collect(Collectors.joining(", and "));
  }

  private static String reading(Problem problem, int i, double value) {
    return channel(problem, i)
        + " reads "
        + Words.printable(problem.signals().outputs().get(i).amount(value, 4));
  }

  /** The steps for which a sign must last to be no passing upset. */
  public static int patience(Problem problem) {
    return Math.max(LEAST_PATIENCE, HORIZONS_OF_PATIENCE * problem.tuning().horizon());
  }

  /** The name of measurement i, with its pin if it has one. */
  public static String channel(Problem problem, int i) {
    String name = Words.printable(problem.signals().outputs().get(i).name());
    return problem.hardware().isWired()
        ? problem.hardware().sensors().get(i).pin() + " (" + name + ")"
        : name;
  }

  /** Takes the first state and measurement. */
  public void start(double[] x, double[] y) {
    if (watch != null) {
      watch.start(x, y);
    }
    checkLimits(y);
  }

  /** Weighs a measurement against the model. */
  public void check(double[] y) {
    tripped |= watch != null && watch.check(y);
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

  /** Moves on by one step under the input u and the disturbances d. */
  public void advance(double[] u, double[] d) {

    if (watch != null) {
      watch.advance(u, d);
    }
  }

  public boolean isTripped() {
    return tripped;
  }

  /** Says why it has tripped. */
  public String cause() {
    if (beyond < 0 && watch != null) {
      return watch.diagnosis()
          + ". Check with retc probe; hardware.trip = false turns this check off";
    }

    boolean low = value < limits.lowest()[beyond];
    return "%s, past the %s of hardware.%s"
        .formatted(
            reading(problem, beyond, value),
            Numbers.brief((low ? limits.lowest() : limits.highest())[beyond]),
            low ? "trip_min" : "trip_max");
  }
}
