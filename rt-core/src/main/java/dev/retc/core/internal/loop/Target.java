package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.qp.Projection;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The steady state that the setpoint asks for, or the nearest at which the plant can rest.
 *
 * <p>Under a load l and disturbances d, the steady states are (x, u + l) = Sθ + Ed. The nearest
 * reachable one is the best fit to the setpoint, projected onto a polytope.
 */
public final class Target {
  /** Finds the share of the disturbances that can be countered to a thousandth. */
  private static final int BISECTIONS = 10;

  final SteadyState steady;
  private final double[] theta;

  /** The input that cancels the load, and the disturbances; or as much of them as can be met. */
  private final double[] counterLoad;

  private final double[] countered;
  private final double[] disturbance;

  private final Specification spec;
  private final StageSets limits;
  private final SetpointFit fit;

  /** The θ that the setpoint asks for, whatever the constraints say. */
  private final double[] wanted;

  private final double[] noLoad;

  /** Onto the rows of X and then of U, as maps of θ. l and d add {@link #offsets} to them. */
  private final Projection projection;

  /** What d adds to those rows and to the outputs, and what is left of a setpoint for θ. */
  private final Matrix rowsOfDisturbance;

  private final Matrix outputsOfDisturbance;
  private final double[] rest;

  private final double[] lower;
  private final double[] upper;
  private final double[] offsets;

  Target(Specification spec) {
    this.spec = spec;
    limits = spec.steadyLimits;
    int m = spec.inputs;
    steady = new SteadyState(spec);
    fit = new SetpointFit(spec);
    wanted = new double[m];
    noLoad = new double[m];
    projection = new Projection(rowsOf(spec.steadyStates));
    projection.measureBy(fit.metric);
    rowsOfDisturbance = rowsOf(spec.disturbances.steady);
    outputsOfDisturbance = spec.outputMap.times(spec.disturbances.steady);
    rest = new double[spec.outputs];
    disturbance = new double[spec.disturbances.count];
    countered = new double[disturbance.length];
    lower = withMargin(limits.states.lower, limits.inputs.lower);
    upper = withMargin(limits.states.upper, limits.inputs.upper);
    offsets = new double[upper.length];
    theta = new double[m];
    counterLoad = new double[m];
  }

  private Matrix rowsOf(Matrix steadyStates) {
    Matrix input = steadyStates.block(spec.states, 0, spec.inputs, steadyStates.columns());
    return limits.states.normals.times(steadyStates).above(limits.inputs.normals.times(input));
  }

  private static double[] withMargin(double[] ofStates, double[] ofInputs) {
    return DoubleStream.concat(Arrays.stream(ofStates), Arrays.stream(ofInputs))
        .map(bound -> (1 - SteadyState.MARGIN) * bound)
        .toArray();
  }

  public double state(int i) {
    return i < spec.states ? Vectors.entry(steady.z, i) : Double.NaN;
  }

  public double input(int i) {
    return i >= 0 && i < spec.inputs ? steady.z[spec.states + i] : Double.NaN;
  }

  public double output(int i) {
    return steady.output(i);
  }

  void reset() {
    if (fit.choose(spec.origin.outputs)) {
      projection.measureBy(fit.metric);
    }
    Vectors.copy(fit.rest, wanted);
    Arrays.fill(disturbance, 0);
    update(noLoad);
  }

  /** An entry of the setpoint that is NaN leaves its output free. */
  void set(double[] setpoint, double[] d, double[] load) {
    if (fit.choose(setpoint)) {
      projection.measureBy(fit.metric);
    }
    Vectors.copy(d, disturbance);
    fit(setpoint, disturbance, wanted);
    update(load);
  }

  private void fit(double[] outputs, double[] d, double[] found) {
    outputsOfDisturbance.apply(d, rest);
    for (int i = 0; i < rest.length; i++) {
      rest[i] = outputs[i] - rest[i];
    }
    fit.solve(rest, found);
  }

  /** Finds the reachable steady state nearest the setpoint, under the given load. */
  void update(double[] load) {
    for (int q = 0; q < counterLoad.length; q++) {
      counterLoad[q] = -load[q];
    }
    Vectors.copy(disturbance, countered);
    Vectors.copy(wanted, theta);
    if (!project(theta)) {
      // The load is beyond the inputs. Counter what can be, which makes θ = 0 reachable.
      double gauge = limits.inputs.gauge(counterLoad) / (1 - 2 * SteadyState.MARGIN);
      Vectors.scale(counterLoad, 1 / Math.max(1, gauge), counterLoad.length);
      if (!project(theta)) {
        counterAShare();
      }
    }
    steady.moveTo(theta, countered, counterLoad);
  }

  /**
   * No steady state keeps the constraints under the disturbances. Takes the most that leaves one.
   */
  private void counterAShare() {
    double share = 0;
    double step = 1;
    for (int i = 0; i < BISECTIONS && disturbance.length > 0; i++) {
      step /= 2;
      share += projectUnder(share + step) ? step : 0;
    }
    if (!projectUnder(share)) {
      Arrays.fill(theta, 0);
    }
  }

  private boolean projectUnder(double share) {
    Vectors.copy(disturbance, countered);
    Vectors.scale(countered, share, countered.length);
    Vectors.copy(wanted, theta);
    return project(theta);
  }

  /** Writes the reachable θ nearest to the outputs. Returns false if none is reachable. */
  boolean nearest(double[] outputs, double[] found) {
    fit(outputs, countered, found);
    return project(found);
  }

  private boolean project(double[] found) {
    rowsOfDisturbance.apply(countered, offsets);
    for (int i = 0; i < limits.inputs.rows() && !spec.hasMargins; i++) {
      offsets[limits.states.rows() + i] += limits.inputs.value(i, counterLoad);
    }
    return projection.project(found, offsets, lower, upper);
  }
}
