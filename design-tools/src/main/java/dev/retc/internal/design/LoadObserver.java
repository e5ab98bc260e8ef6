package dev.retc.internal.design;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/**
 * A fast observer that blames all it cannot predict on a load at the inputs. It owes nothing to the
 * user's tuning, so it can judge any wired problem. Allocates nothing once built.
 */
public final class LoadObserver {
  /** A load that fades can be estimated even where a constant one leaves no trace. */
  private static final double FADING = 1 - 1e-4;

  /** The share of an input's range by which its load may change in a step. */
  private static final double LOAD_STEP = 0.02;

  /** The counts of noise on each sensor. */
  private static final double NOISE_COUNTS = 2;

  /** The last measurement less its prediction. */
  public final double[] innovation;

  private final OperatingPoint point;
  private final double[][] dynamics;
  private final double[][] outputMap;
  private final double[][] gain;

  /** The state and the loads, as deviations from the operating point. */
  private final double[] estimate;

  private final double[] driven;
  private final int states;

  public LoadObserver(Problem problem) {
    Hardware hardware = problem.hardware();
    point = problem.operatingPoint();
    states = problem.states();
    SimpleMatrix joint = Sampled.of(problem).held();
    SimpleMatrix noise = new SimpleMatrix(joint.getNumRows(), joint.getNumRows());
    for (int q = 0; q < problem.inputs(); q++) {
      Hardware.Output output = hardware.outputs().get(q);
      joint.set(states + q, states + q, FADING);
      noise.set(
          states + q, states + q, Math.pow(LOAD_STEP * (output.highest() - output.lowest()), 2));
    }
    SimpleMatrix c = Matrices.padded(problem.outputMap(), problem.outputs(), joint.getNumRows());
    SimpleMatrix sensorNoise =
        SimpleMatrix.diag(
            hardware.sensors().stream()
                .mapToDouble(sensor -> Math.pow(NOISE_COUNTS * sensor.gain(), 2))
                .toArray());
    dynamics = joint.toArray2();
    outputMap = c.toArray2();
    gain =
        Kalman.solve(joint, c, noise, sensorNoise)
            .orElseThrow(
                () ->
                    problem.error(
                        Keys.TRIP,
                        "finds no observer with which to check these sensors; set it to false, and rely on hardware.trip_min and trip_max"))
            .toArray2();
    estimate = new double[dynamics.length];
    driven = estimate.clone();
    innovation = new double[outputMap.length];
  }

  /** Expects the state x, and no load. */
  public void start(double[] x) {
    Arrays.fill(estimate, 0);
    for (int i = 0; i < states; i++) {
      estimate[i] = x[i] - point.x()[i];
    }
  }

  public void correct(double[] y) {
    for (int i = 0; i < y.length; i++) {
      innovation[i] = y[i] - point.y()[i] - Matrices.dot(outputMap[i], estimate);
    }
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] += Matrices.dot(gain[i], innovation);
    }
  }

  /** Moves on by one step under the input u. */
  public void predict(double[] u) {
    System.arraycopy(estimate, 0, driven, 0, driven.length);
    for (int q = 0; q < u.length; q++) {
      driven[states + q] += u[q] - point.u()[q];
    }
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] = i < states ? Matrices.dot(dynamics[i], driven) : FADING * estimate[i];
    }
  }

  public double load(int q) {
    return estimate[states + q];
  }
}
