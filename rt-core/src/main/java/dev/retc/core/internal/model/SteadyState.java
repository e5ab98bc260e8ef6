package dev.retc.core.internal.model;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.Vectors;

/** A steady z = (x, u) that deviations are counted from. Only {@link #moveTo} changes it. */
public final class SteadyState {
  /**
   * The share of each bound that a steady state leaves free, or the terminal set would be a point.
   */
  public static final double MARGIN = 0.01;

  public final double[] z;

  /**
   * What the constraints see of it: z, then its gauge − ½, padded for {@link Columns}. The gauge is
   * the largest share of a bound that z takes, and the ½ keeps the origin inside all rows that use
   * it.
   */
  public final double[] position;

  private final Specification spec;

  /** Where it stands; most decisions ask for the same again. */
  private final double[] lastTheta;

  private final double[] lastCounterLoad;
  private final double[] input;
  private boolean shifted;
  private double gauge;

  /** Starts at the origin. */
  public SteadyState(Specification spec) {
    this.spec = spec;
    lastTheta = new double[spec.inputs];
    lastCounterLoad = new double[spec.inputs];
    lastTheta[0] = Double.NaN;
    z = new double[spec.size];
    position = new double[Columns.padded(z.length + 1)];
    position[z.length] = -0.5;
    input = new double[spec.inputs];
  }

  /**
   * Moves to Sθ, with an input that also counters the load. Tightened input limits already leave
   * room for any load, and so do not see it.
   */
  public void moveTo(double[] theta, double[] counterLoad) {
    if (isAt(theta, counterLoad)) {
      return;
    }
    System.arraycopy(theta, 0, lastTheta, 0, theta.length);
    System.arraycopy(counterLoad, 0, lastCounterLoad, 0, counterLoad.length);
    spec.steadyStates.apply(theta, position);
    shifted = false;
    for (int i = 0; i < z.length; i++) {
      z[i] = position[i] + (i < spec.states ? 0 : counterLoad[i - spec.states]);
      position[i] = spec.tightened ? position[i] : z[i];
      shifted |= z[i] != 0;
    }
    System.arraycopy(position, spec.states, input, 0, input.length);
    gauge =
        Math.max(spec.steadyLimits.states.gauge(position), spec.steadyLimits.inputs.gauge(input));
    position[z.length] = gauge - 0.5;
  }

  private boolean isAt(double[] theta, double[] counterLoad) {
    boolean same = true;
    for (int q = 0; q < lastTheta.length; q++) {
      same &= theta[q] == lastTheta[q] && counterLoad[q] == lastCounterLoad[q];
    }
    return same;
  }

  /** Returns one of its outputs, or NaN if there is no such. */
  public double output(int i) {
    return i >= 0 && i < spec.outputs
        ? Vectors.dot(spec.outputMap.row(i), z, spec.states)
        : Double.NaN;
  }

  /** Whether z is not the origin. */
  public boolean isShifted() {
    return shifted;
  }

  /** The share of every bound that is left around it. */
  public double room() {
    return 1 - gauge;
  }
}
