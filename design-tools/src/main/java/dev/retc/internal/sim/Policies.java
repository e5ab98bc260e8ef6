package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Decision;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.InfeasibleStart;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/**
 * Rollout and its baselines. The baselines get the same observer, targets and prediction over a
 * delay, and send the periodic controller's input.
 */
public final class Policies {
  private Policies() {}

  /** The rollout controller. An infeasible start fails the run. */
  public static Policy rollout(Problem problem, CompiledController compiled) {
    return new Policy(
        compiled,
        (controller, measurement, step, update) -> {
          Decision decision = controller.step(measurement);
          if (step.k == 0 && !decision.status().hasPlan()) {
            throw new JobFailed(
                InfeasibleStart.explain(
                    problem, compiled, controller, step.u, problem.scenario().delayed()));
          }
          step.transmit = decision.transmit();
          step.status = StepStatus.of(decision.status());
          step.work = decision.work();
          Arrays.setAll(update, decision::input);
        });
  }

  /** Sends Kz at every multiple of the period, whatever the constraints say. */
  public static Policy periodic(Problem problem, Periodic periodic) {
    return feedback(
        problem,
        periodic,
        Compilation.observerOnly(problem, periodic),
        StepStatus.PERIODIC,
        (step, z, update) -> step.k % periodic.period() == 0);
  }

  /** Sends Kz at k = 0 and whenever |x_sent − x|² > threshold · |x|², whatever the bucket says. */
  public static Policy eventTriggered(Problem problem, Periodic periodic, double threshold) {
    return eventTriggered(
        problem, periodic, Compilation.observerOnly(problem, periodic), threshold);
  }

  /** The same with the observer already compiled, for trying many thresholds. */
  public static Policy eventTriggered(
      Problem problem, Periodic periodic, CompiledController observer, double threshold) {
    double[] sent = new double[problem.ownStates()];
    return feedback(
        problem,
        periodic,
        observer,
        StepStatus.EVENT,
        (step, z, update) -> {
          boolean fires = step.k == 0 || hasMoved(sent, z, threshold);
          if (fires) {
            System.arraycopy(z, 0, sent, 0, sent.length);
          }
          return fires;
        });
  }

  /**
   * Sends Kz, clipped to the limits, when the bucket allows and its change Δ has Δ'GΔ > threshold.
   */
  public static Policy gated(Problem problem, Periodic periodic, double threshold) {
    SimpleMatrix curvature = periodic.curvature(problem.cost().weight());
    double[] change = new double[problem.inputs()];
    return feedback(
        problem,
        periodic,
        Compilation.observerOnly(problem, periodic),
        StepStatus.GATED,
        (step, z, update) -> {
          InputClip.apply(problem, update, step.u);
          Arrays.setAll(change, q -> update[q] - step.u[q]);
          return problem.bucket().allows(step.tokens)
              && Matrices.form(curvature, change) > threshold;
        });
  }

  private static boolean hasMoved(double[] sent, double[] x, double threshold) {
    // Dividing by the largest entry keeps the squares from underflowing as the state decays.
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < sent.length; i++) {
      largest = Math.max(largest, Math.max(Math.abs(sent[i]), Math.abs(x[i])));
    }
    double moved = 0;
    double size = 0;
    for (int i = 0; i < sent.length; i++) {
      moved += Math.pow((sent[i] - x[i]) / largest, 2);
      size += Math.pow(x[i] / largest, 2);
    }
    return moved > threshold * size;
  }

  /**
   * Says whether to send an update, which it may first change. z is the deviation from the target.
   */
  private interface Trigger {
    boolean fires(Step step, double[] z, double[] update);
  }

  private static Policy feedback(
      Problem problem,
      Periodic periodic,
      CompiledController observer,
      StepStatus status,
      Trigger trigger) {
    int n = problem.states();
    double[][] gain = periodic.gain().toArray2();
    double[][] held = periodic.plant().held().toArray2();
    double[] now = new double[held.length];
    double[] z = problem.scenario().delayed() ? new double[now.length] : now;
    return new Policy(
        observer,
        (controller, measurement, step, update) -> {
          controller.skip(measurement);
          for (int i = 0; i < now.length; i++) {
            now[i] =
                i < n
                    ? controller.estimate(i) - controller.targetState(i)
                    : step.u[i - n] - controller.targetInput(i - n);
          }
          for (int i = 0; problem.scenario().delayed() && i < z.length; i++) {
            z[i] = Matrices.dot(held[i], now);
          }
          for (int q = 0; q < update.length; q++) {
            update[q] = Matrices.dot(gain[q], z) + controller.targetInput(q);
          }
          step.transmit = trigger.fires(step, z, update);
          step.status = status;
        });
  }
}
