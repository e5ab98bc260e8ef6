package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.qp.Projection;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The steady state that the controller steers to.
 *
 * <p>The steady states are (x, u + d) = Sθ under a load d, with S chosen so that distances in θ are
 * distances between outputs. The nearest reachable one is then a projection onto a polytope.
 */
public final class Target {
  /** The share of each bound that stays free. Without any, the terminal set would be a point. */
  private static final double MARGIN = 0.01;

  final SteadyState steady;

  private final Specification spec;
  private final double[] setpoint;

  /** Onto the rows of X and then of U, as maps of θ. The load adds {@link #offsets} to them. */
  private final Projection projection;

  private final double[] lower;
  private final double[] upper;
  private final double[] offsets;
  private final double[] theta;
  private final double[] counterLoad;
  private final double[] z;

  Target(Specification spec) {
    this.spec = spec;
    int m = spec.inputs;
    steady = new SteadyState(spec);
    setpoint = new double[spec.outputs];
    projection =
        new Projection(
            spec.stateSet
                .normals
                .times(spec.steadyStates.block(0, 0, spec.states, m))
                .above(spec.inputSet.normals.times(spec.steadyStates.block(spec.states, 0, m, m))));
    lower = withMargin(spec.stateSet.lower, spec.inputSet.lower);
    upper = withMargin(spec.stateSet.upper, spec.inputSet.upper);
    offsets = new double[upper.length];
    theta = new double[m];
    counterLoad = new double[m];
    z = new double[spec.size()];
  }

  private static double[] withMargin(double[] ofStates, double[] ofInputs) {
    return DoubleStream.concat(Arrays.stream(ofStates), Arrays.stream(ofInputs))
        .map(bound -> (1 - MARGIN) * bound)
        .toArray();
  }

  public double state(int i) {
    return i < spec.states ? Vectors.entry(steady.z, i) : Double.NaN;
  }

  public double input(int i) {
    return i >= 0 && i < spec.inputs ? steady.z[spec.states + i] : Double.NaN;
  }

  public double output(int i) {
    return i >= 0 && i < spec.outputs
        ? Vectors.dot(spec.outputMap.row(i), steady.z, spec.states)
        : Double.NaN;
  }

  void reset() {
    Arrays.fill(setpoint, 0);
    Arrays.fill(z, 0);
    steady.moveTo(z);
  }

  boolean setSetpoint(double[] outputs, double[] load) {
    if (!spec.tracks || !Vectors.copyIfUsable(outputs, setpoint)) {
      return false;
    }
    update(load);
    return true;
  }

  /** Finds the reachable steady state nearest the setpoint, under the given load. */
  void update(double[] load) {
    for (int q = 0; q < counterLoad.length; q++) {
      counterLoad[q] = -load[q];
    }
    if (!project()) {
      // The load is beyond the inputs. Counter what can be, which makes θ = 0 reachable.
      double gauge = spec.inputSet.gauge(counterLoad) / (1 - 2 * MARGIN);
      Vectors.scale(counterLoad, 1 / Math.max(1, gauge), counterLoad.length);
      if (!project()) {
        Arrays.fill(theta, 0);
      }
    }
    spec.steadyStates.apply(theta, z);
    for (int q = 0; q < counterLoad.length; q++) {
      z[spec.states + q] += counterLoad[q];
    }
    steady.moveTo(z);
  }

  /** Moves θ from the setpoint's to the nearest that keeps the constraints. False if none does. */
  private boolean project() {
    spec.setpointGain.apply(setpoint, theta);
    for (int i = 0; i < spec.inputSet.rows(); i++) {
      offsets[spec.stateSet.rows() + i] = spec.inputSet.value(i, counterLoad);
    }
    return projection.project(theta, offsets, lower, upper);
  }
}
