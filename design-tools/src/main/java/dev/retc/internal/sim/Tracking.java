package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Recovery;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.problem.Problem;

/**
 * Gives a controller its setpoints and disturbances, and records what it makes of them. Allocates
 * nothing.
 */
public final class Tracking {
  public final Controller controller;
  private final Timeline setpoints;
  private final Timeline disturbances;
  private final Pricing pricing;

  /** Makes a controller at the problem's start, with {@code held} as its input. */
  public Tracking(Problem problem, CompiledController compiled, double[] held, int delay) {
    controller = compiled.newController();
    controller.setDelay(delay);
    controller.setRecovery(problem.recoverAtStart() ? Recovery.ALWAYS : Recovery.AFTER_START);
    controller.reset(0, Math.min(problem.initial().tokens(), compiled.bucket().size()), held);
    controller.setEstimate(problem.initial().x());
    setpoints = new Timeline(problem.scenario().setpoints());
    disturbances = new Timeline(problem.scenario().disturbances());
    pricing =
        new Pricing(
            problem,
            problem.tuning().errorBounds().isEmpty()
                ? compiled
                : Compilation.observerOnly(problem, Periodic.best(problem)),
            held);
  }

  /** Tells the controller of the scenario's changes up to step k, and as far on as it can see. */
  public void reach(long k) {
    pricing.reach(k);
    long seen = k + controller.previewSteps();
    while (setpoints.isDue(seen)) {
      controller.previewSetpoint((int) Math.max(0, setpoints.nextStep() - k), setpoints.take());
    }
    while (disturbances.isDue(seen)) {
      controller.previewDisturbance(
          (int) Math.max(0, disturbances.nextStep() - k), disturbances.take());
    }
  }

  /** Takes the disturbances from sensors. Call it after {@link #reach}. */
  public void measure(double[] disturbance) {
    controller.setDisturbance(disturbance);
    pricing.disturb(disturbance);
  }

  /** Takes a setpoint from outside. With a preview, that ends the scenario's profile. */
  public void steerTo(double[] setpoint) {
    controller.setPartialSetpoint(setpoint);
    pricing.steerTo(setpoint);
    if (controller.previewSteps() > 0) {
      setpoints.end();
      pricing.setpoints.end();
    }
  }

  /** Fills in a step's setpoint, target, disturbances, estimate and stage cost. */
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
    System.arraycopy(pricing.disturbance, 0, step.d, 0, step.d.length);
    step.stageCost = pricing.stageCost(step.x, step.u);
  }
}
