package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Recovery;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.problem.Problem;

/** Gives a controller its setpoints, and records what it makes of them. Allocates nothing. */
public final class Tracking {
  public final Controller controller;
  private final Timeline setpoints;
  private final Pricing pricing;

  /** Makes a controller at the problem's start, with {@code held} as its input. */
  public Tracking(Problem problem, CompiledController compiled, double[] held, boolean delayed) {
    controller = compiled.newController();
    controller.setDelayed(delayed);
    controller.setRecovery(problem.recoverAtStart() ? Recovery.ALWAYS : Recovery.AFTER_START);
    controller.reset(0, Math.min(problem.initial().tokens(), compiled.bucket().size()), held);
    controller.setEstimate(problem.initial().x());
    setpoints = new Timeline(problem.scenario().setpoints());
    pricing =
        new Pricing(
            problem,
            problem.tuning().errorBounds().isEmpty()
                ? compiled
                : Compilation.observerOnly(problem, Periodic.best(problem)),
            held);
  }

  /** Applies the scenario's setpoints that are due at step k. */
  public void reach(long k) {
    while (setpoints.isDue(k)) {
      steerTo(setpoints.take());
    }
  }

  public void steerTo(double[] setpoint) {
    controller.setPartialSetpoint(setpoint);
    pricing.steerTo(setpoint);
  }

  /** Fills in a step's setpoint, target, estimate and stage cost. */
  public void complete(Step step) {
    for (int i = 0; i < step.y.length; i++) {
      step.setpoint[i] = controller.targetOutput(i);
      step.target[i] = controller.steeredOutput(i);
    }
    for (int i = 0; i < step.x.length; i++) {

      step.estimate[i] = controller.estimate(i);
    }
    for (int q = 0; q < step.u.length; q++) {

      step.load[q] = controller.load(q);
    }
    step.stageCost = pricing.stageCost(step.x, step.u);
  }
}
