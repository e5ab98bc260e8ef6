package dev.retc.core.internal.model;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.Vectors;

/** A steady z = (x, u) that deviations are counted from. Only {@link #moveTo} changes it. */
public final class SteadyState {
  /** The share of each bound that it leaves free, or its terminal set would be a point. */
  public static final double MARGIN = 0.01;

  /** Its coordinates among the steady states, which are Sθ + Ed. */
  public final double[] theta;

  public final double[] disturbance;

  public final double[] z;

  /**
   * What the constraints see of it: z, then its gauge − ½, padded for {@link Columns}. The gauge is
   * the largest share of a bound that z takes, and the ½ keeps the origin inside all rows that use
   * it.
   */
  public final double[] position;

  private final Specification spec;

  private final double[] counterLoad;
  private final double[] input;
  private boolean shifted;
  private double gauge;

  /** Starts at the origin. */
  public SteadyState(Specification spec) {
    this.spec = spec;
    theta = new double[spec.inputs];
    counterLoad = new double[spec.inputs];
    disturbance = new double[spec.disturbances.count];
    z = new double[spec.size];
    position = new double[Columns.padded(z.length + 1)];
    position[z.length] = -0.5;
    input = new double[spec.inputs];
  }

  /** Moves to another θ under the load and the disturbances of that steady state. */
  public void moveTo(double[] place, SteadyState under) {
    moveTo(place, under.disturbance, under.counterLoad);
  }

  /** Moves to Sθ + Ed, with an input that also counters a load. */
  public void moveTo(double[] place, double[] d, double[] counter) {
    if (Vectors.same(place, theta)
        && Vectors.same(d, disturbance)
        && Vectors.same(counter, counterLoad)) {
      return;
    }
    Vectors.copy(place, theta);
    Vectors.copy(d, disturbance);
    Vectors.copy(counter, counterLoad);
    spec.steadyStates.apply(theta, position);
    shifted = false;
    for (int i = 0; i < z.length; i++) {
      position[i] += Vectors.dot(spec.disturbances.steady.row(i), d, d.length);
      z[i] = position[i] + (i < spec.states ? 0 : counterLoad[i - spec.states]);
      position[i] = spec.hasMargins ? position[i] : z[i];
      shifted |= z[i] != 0;
    }
    System.arraycopy(position, spec.states, input, 0, input.length);
    gauge =
        Math.max(spec.steadyLimits.states.gauge(position), spec.steadyLimits.inputs.gauge(input));
    position[z.length] = gauge - 0.5;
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
