package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.Status;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.InfeasibleStart;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.BiPredicate;
import org.ejml.simple.SimpleMatrix;

/**
 * Rollout and its baselines. The baselines get the same observer, targets and prediction over a
 * delay, but heed neither the constraints nor the bucket's level.
 */
public final class Policies {
  private Policies() {}

  public static String label(Status status) {
    return status.name().toLowerCase(Locale.ROOT);
  }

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
          step.status = label(decision.status());
          Arrays.setAll(update, decision::input);
        });
  }

  /** Sends Kz at every multiple of the period. */
  public static Policy periodic(Problem problem, Periodic periodic) {
    return feedback(
        problem,
        periodic,
        Compilation.observerOnly(problem, periodic),
        "periodic",
        (k, x) -> k % periodic.period() == 0);
  }

  /** Sends Kz at k = 0 and whenever |x_sent − x|² > threshold · |x|². */
  public static Policy eventTriggered(Problem problem, Periodic periodic, double threshold) {
    return eventTriggered(
        problem, periodic, Compilation.observerOnly(problem, periodic), threshold);
  }

  /** The same with the observer already compiled, for trying many thresholds. */
  public static Policy eventTriggered(
      Problem problem, Periodic periodic, CompiledController observer, double threshold) {
    double[] sent = new double[problem.states()];
    return feedback(
        problem,
        periodic,
        observer,
        "event",
        (k, x) -> {
          boolean fires = k == 0 || hasMoved(sent, x, threshold);
          if (fires) {
            System.arraycopy(x, 0, sent, 0, sent.length);
          }
          return fires;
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

  private static Policy feedback(
      Problem problem,
      Periodic periodic,
      CompiledController observer,
      String status,
      BiPredicate<Long, double[]> trigger) {
    SimpleMatrix held = periodic.plant().held();
    return new Policy(
        observer,
        (controller, measurement, step, update) -> {
          controller.skip(measurement);
          double[] z = deviation(controller, step);
          double[] ahead = problem.scenario().delayed() ? Matrices.apply(held, z) : z;
          step.transmit = trigger.test(step.k, ahead);
          step.status = status;
          double[] v = Matrices.apply(periodic.gain(), ahead);
          Arrays.setAll(update, q -> v[q] + controller.targetInput(q));
        });
  }

  private static double[] deviation(Controller controller, Step step) {
    int n = step.x.length;
    double[] z = new double[n + step.u.length];
    Arrays.setAll(
        z,
        i ->
            i < n
                ? controller.estimate(i) - controller.targetState(i)
                : step.u[i - n] - controller.targetInput(i - n));
    return z;
  }
}
