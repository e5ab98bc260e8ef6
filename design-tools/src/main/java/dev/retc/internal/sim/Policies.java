package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.Status;
import dev.retc.internal.design.Obstacle;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Matrices;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.Locale;

/** Rollout and its baselines. The baselines heed neither the constraints nor the bucket's level. */
public final class Policies {
  private Policies() {}

  public static String label(Status status) {
    return status.name().toLowerCase(Locale.ROOT);
  }

  /** The rollout controller. An infeasible start fails the run. */
  public static Policy rollout(Problem problem, CompiledController compiled) {
    Controller controller = compiled.newController();
    controller.reset(0, problem.initial().tokens(), problem.initial().w());
    return step -> {
      Decision decision = controller.step(step.x);
      if (step.k == 0 && !decision.status().hasPlan()) {
        throw new JobFailed(Obstacle.explain(problem, compiled, problem.initial()));
      }
      step.transmit = decision.transmit();
      step.status = label(decision.status());
      for (int i = 0; i < step.u.length; i++) {
        step.u[i] = decision.input(i);
      }
    };
  }

  /** Sends Kz at every multiple of the period. */
  public static Policy periodic(Periodic periodic) {
    return step -> send(step, periodic, step.k % periodic.period() == 0, "periodic");
  }

  /** Sends Kz at k = 0 and whenever |x_sent − x|² > threshold · |x|². */
  public static Policy eventTriggered(Periodic periodic, double threshold) {
    double[] sent = new double[periodic.plant().states()];
    return step -> {
      // Dividing by the largest entry keeps the squares from underflowing as the state decays.
      double largest = Double.MIN_NORMAL;
      for (int i = 0; i < sent.length; i++) {
        largest = Math.max(largest, Math.max(Math.abs(sent[i]), Math.abs(step.x[i])));
      }
      double moved = 0;
      double size = 0;
      for (int i = 0; i < sent.length; i++) {
        moved += Math.pow((sent[i] - step.x[i]) / largest, 2);
        size += Math.pow(step.x[i] / largest, 2);
      }
      send(step, periodic, step.k == 0 || moved > threshold * size, "event");
      if (step.transmit) {
        System.arraycopy(step.x, 0, sent, 0, sent.length);
      }
    };
  }

  private static void send(Step step, Periodic periodic, boolean transmit, String status) {
    step.transmit = transmit;
    step.status = status;
    if (transmit) {
      double[] v = Matrices.apply(periodic.gain(), new State(0, 0, step.x, step.u).z());
      System.arraycopy(v, 0, step.u, 0, v.length);
    }
  }
}
