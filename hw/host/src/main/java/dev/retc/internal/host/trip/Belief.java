package dev.retc.internal.host.trip;

import dev.retc.internal.design.LoadFilter;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;

/**
 * The plant's state and loads, as one reading of the sensors has them. Allocates nothing once
 * built.
 */
final class Belief {

  private final OperatingPoint point;
  private final double[][] step;
  private final double[][] outputMap;
  private final double[][] gain;
  private final double[][] whitening;
  private final int states;

  /**
   * The state and the loads, from the operating point: after the last measurement, and before it.
   */
  private final double[] estimate;

  private final double[] prior;
  private final double[] driven;

  /** The last measurement less its prediction. */
  private final double[] innovation;

  Belief(Problem problem, LoadFilter filter) {
    point = problem.operatingPoint();
    states = problem.states();
    step = filter.step().toArray2();
    outputMap = filter.outputMap().toArray2();
    gain = filter.gain().toArray2();
    whitening = filter.whitening().toArray2();
    estimate = new double[step.length];
    prior = new double[step.length];
    driven = new double[step.length];
    innovation = new double[outputMap.length];
  }

  /** Expects the state x, and no load. */
  void start(double[] x) {
    Arrays.fill(estimate, 0);
    for (int i = 0; i < states; i++) {
      estimate[i] = x[i] - point.x()[i];
    }
  }

  /** Takes over what another belief expected before this step's measurement. */
  void branchFrom(Belief other) {
    System.arraycopy(other.prior, 0, estimate, 0, estimate.length);
  }

  void forgetLoads() {
    Arrays.fill(estimate, states, estimate.length, 0);
  }

  void correct(double[] y) {
    System.arraycopy(estimate, 0, prior, 0, prior.length);
    for (int i = 0; i < y.length; i++) {
      innovation[i] = y[i] - output(i);
    }
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] += Matrices.dot(gain[i], innovation);
    }
  }

  /** Moves on by one step under the input u. */
  void predict(double[] u) {
    double[] z = drivenBy(u);
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] = i < states ? Matrices.dot(step[i], z) : step[i][i] * estimate[i];
    }
  }

  void add(double[] drift) {
    for (int i = 0; i < states; i++) {
      estimate[i] += drift[i];
    }
  }

  /** Returns the state, and the input u with its load. The array is used again by the next call. */
  double[] drivenBy(double[] u) {
    System.arraycopy(estimate, 0, driven, 0, driven.length);
    for (int q = 0; q < u.length; q++) {
      driven[states + q] += u[q] - point.u()[q];
    }
    return driven;
  }

  double output(int i) {
    return point.y()[i] + Matrices.dot(outputMap[i], estimate);
  }

  double load(int q) {
    return estimate[states + q];
  }

  /** The squared length of the innovation, in standard deviations. */
  double surprise() {
    double sum = 0;
    for (double[] row : whitening) {
      double along = Matrices.dot(row, innovation);
      sum += along * along;
    }
    return sum;
  }
}
