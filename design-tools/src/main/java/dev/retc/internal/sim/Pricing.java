package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.PastInputs;
import dev.retc.internal.problem.Problem;
import java.util.stream.IntStream;

/**
 * Prices each step against the setpoint's steady state. That is the model's, without any load or
 * margin for errors, so that it is the same for every controller. Allocates nothing once built.
 */
final class Pricing {
  /** Never measures, so its target is that of no load. */
  private final Controller reference;

  private final double[][] weight;
  private final double[] deviation;
  private final int states;

  /**
   * The input of the step before, and its place among the past inputs in x. The value there
   * includes any load, which must not be priced as a change of the input.
   */
  private final double[] last;

  private final int[] lastAt;

  /** {@code unmargined} has no margins for errors, and {@code held} is the input at the start. */
  Pricing(Problem problem, CompiledController unmargined, double[] held) {
    reference = unmargined.newController();
    weight = problem.cost().weight().toArray2();
    deviation = new double[weight.length];
    states = problem.states();
    last = held.clone();
    PastInputs past = problem.pastInputs();
    lastAt =
        IntStream.range(0, last.length)
            .map(q -> past.depths()[q] > 0 ? problem.ownStates() + past.position(q, 1) : -1)
            .toArray();
  }

  void steerTo(double[] setpoint) {
    reference.setPartialSetpoint(setpoint);
  }

  /** Entry i of the steady (x, u). */
  double target(int i) {
    return i < states ? reference.targetState(i) : reference.targetInput(i - states);
  }

  /** Where in x the last value of input q is, or −1. */
  int lastAt(int q) {
    return lastAt[q];
  }

  /** Returns the cost of the next step. */
  double stageCost(double[] x, double[] u) {
    for (int i = 0; i < deviation.length; i++) {
      deviation[i] = (i < states ? x[i] : u[i - states]) - target(i);
    }
    for (int q = 0; q < u.length; q++) {
      if (lastAt[q] >= 0) {
        deviation[lastAt[q]] = last[q] - target(states + q);
      }
      last[q] = u[q];
    }
    double cost = 0;
    for (int i = 0; i < deviation.length; i++) {
      cost += deviation[i] * Matrices.dot(weight[i], deviation);
    }
    return cost;
  }
}
