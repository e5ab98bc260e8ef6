package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** A steady state in the user's units. Its x includes the {@link PastInputs}. */
@SuppressWarnings("ArrayRecordComponent")
public record OperatingPoint(double[] x, double[] u, double[] y, double[] d) {
  /** One without disturbances. */
  public OperatingPoint(double[] x, double[] u, double[] y) {
    this(x, u, y, new double[0]);
  }

  public double[] z() {
    return new State(0, 0, x, u).z();
  }

  /** Whether absolute values are deviations from it as they stand. */
  public boolean isZero() {
    return DoubleStream.concat(Arrays.stream(z()), Arrays.stream(y)).allMatch(entry -> entry == 0);
  }
}
