package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Recovery;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.PastInputs;
import dev.retc.internal.problem.Problem;
import java.util.stream.IntStream;

/**
 * Gives a controller its setpoints, and prices each step against their steady state. That is the
 * model's, without any load or margin for errors, so that it is the same for every controller.
 * Allocates nothing.
 */
public final class Tracking {
  public final Controller controller;

  /** Never measures, so its target is that of no load. */
  private final Controller reference;

  private final Timeline setpoints;
  private final double[][] weight;
  private final double[] deviation;

  /**
   * The input of the step before, and its place among the past inputs in x. The value there
   * includes any load, which must not be priced as a change of the input.
   */
  private final double[] last;

  private final int[] lastAt;

  /** Makes a controller at the problem's start, with {@code held} as its input. */
  public Tracking(Problem problem, CompiledController compiled, double[] held, boolean delayed) {
    controller = compiled.newController();
    controller.setDelayed(delayed);
    controller.setRecovery(problem.recoverAtStart() ? Recovery.ALWAYS : Recovery.AFTER_START);
    controller.reset(0, Math.min(problem.initial().tokens(), compiled.bucket().size()), held);
    controller.setEstimate(problem.initial().x());
    reference =
        (problem.tuning().errorBounds().isEmpty()
                ? compiled
                : Compilation.observerOnly(problem, Periodic.best(problem)))
            .newController();
    setpoints = new Timeline(problem.scenario().setpoints());
    weight = problem.cost().weight().toArray2();
    deviation = new double[weight.length];
    last = held.clone();
    PastInputs past = problem.pastInputs();
    lastAt =
        IntStream.range(0, last.length)
            .map(q -> past.depths()[q] > 0 ? problem.ownStates() + past.position(q, 1) : -1)
            .toArray();
  }

  /** Applies the scenario's setpoints that are due at step k. */
  public void reach(long k) {
    while (setpoints.isDue(k)) {
      steerTo(setpoints.take());
    }
  }

  public void steerTo(double[] setpoint) {
    controller.setPartialSetpoint(setpoint);
    reference.setPartialSetpoint(setpoint);
  }

  /** Fills in a step's setpoint, target, estimate and stage cost. */
  public void complete(Step step) {
    for (int i = 0; i < step.y.length; i++) {
      step.setpoint[i] = controller.targetOutput(i);
      step.target[i] = controller.steeredOutput(i);
    }
    for (int i = 0; i < step.x.length; i++) {
      deviation[i] = step.x[i] - reference.targetState(i);
      step.estimate[i] = controller.estimate(i);
    }
    for (int q = 0; q < step.u.length; q++) {
      deviation[step.x.length + q] = step.u[q] - reference.targetInput(q);
      if (lastAt[q] >= 0) {
        deviation[lastAt[q]] = last[q] - reference.targetInput(q);
      }
      last[q] = step.u[q];
      step.load[q] = controller.load(q);
    }
    step.stageCost = 0;
    for (int i = 0; i < deviation.length; i++) {
      step.stageCost += deviation[i] * Matrices.dot(weight[i], deviation);
    }
  }
}
