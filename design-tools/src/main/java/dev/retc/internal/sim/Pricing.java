package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;

/**
 * Prices each step against the steady state for its setpoint and disturbances. That is the model's,
 * without any load or margin for errors, so that it is the same for every controller. Allocates
 * nothing once built.
 */
final class Pricing {
  /** The disturbances of the present step. */
  final double[] disturbance;

  final Timeline setpoints;
  private final Timeline disturbances;

  /** Never measures, so its target is that of no load. */
  private final Controller reference;

  private final double[][] onLevels;
  private final double[][] onChanges;
  private final double[] deviation;
  private final int states;

  /** The input of the step before. The past inputs in x would include any load. */
  private final double[] last;

  /** {@code unmargined} has no margins for errors, and {@code held} is the input at the start. */
  Pricing(Problem problem, CompiledController unmargined, double[] held) {
    reference = unmargined.newController();
    setpoints = new Timeline(problem.scenario().setpoints());
    disturbances = new Timeline(problem.scenario().disturbances());
    disturbance = problem.operatingPoint().d().clone();
    onLevels = problem.cost().onLevels().toArray2();
    onChanges = problem.cost().onChanges().toArray2();
    deviation = new double[onLevels.length];
    states = problem.states();
    last = held.clone();
  }

  /** Takes the scenario's setpoints and disturbances up to step k. */
  void reach(long k) {
    while (setpoints.isDue(k)) {
      steerTo(setpoints.take());
    }
    while (disturbances.isDue(k)) {
      disturb(disturbances.take());
    }
  }

  void steerTo(double[] setpoint) {
    reference.setPartialSetpoint(setpoint);
  }

  void disturb(double[] d) {
    System.arraycopy(d, 0, disturbance, 0, d.length);
    reference.setDisturbance(d);
  }

  /** Entry i of the steady (x, u). */
  double target(int i) {
    return i < states ? reference.targetState(i) : reference.targetInput(i - states);
  }

  /** Returns the cost of the next step. */
  double stageCost(double[] x, double[] u) {
    for (int i = 0; i < deviation.length; i++) {
      deviation[i] = (i < states ? x[i] : u[i - states]) - target(i);
    }
    double cost = form(onLevels, deviation);
    for (int q = 0; q < u.length; q++) {
      deviation[q] = u[q] - last[q];
      last[q] = u[q];
    }
    return cost + form(onChanges, deviation);
  }

  private static double form(double[][] weight, double[] v) {
    double sum = 0;
    for (int i = 0; i < weight.length; i++) {
      sum += v[i] * Matrices.dot(weight[i], v);
    }
    return sum;
  }
}
