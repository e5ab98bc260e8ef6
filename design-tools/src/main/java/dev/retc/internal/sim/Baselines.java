package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.ejml.simple.SimpleMatrix;

/**
 * The controllers that do not plan, but send the periodic controller's input Kz. They get rollout's
 * observer, targets and prediction over a delay. Each call makes a policy for one run.
 */
public final class Baselines {
  private final Problem problem;
  private final int period;
  private final CompiledController observer;
  private final double[][] gain;
  private final double[][] held;
  private final SimpleMatrix curvature;

  public Baselines(Problem problem) {
    this.problem = problem;
    Periodic periodic = Periodic.best(problem);
    period = periodic.period();
    observer = Compilation.observerOnly(problem, periodic);
    gain = periodic.gain().toArray2();
    held = periodic.plant().held().toArray2();
    curvature = periodic.curvature(problem.cost().weight());
  }

  /** Sends at every multiple of the period, whatever the constraints say. */
  public Policy periodic() {
    return feedback(StepStatus.PERIODIC, (step, z, latest, update) -> step.k % period == 0);
  }

  /** Sends at k = 0 and whenever |x_sent − x|² > threshold · |x|², whatever the bucket says. */
  public Policy eventTriggered(double threshold) {
    return eventTriggered(threshold, ratio -> {});
  }

  /** The same, telling {@code fired} of each |x_sent − x|² / |x|² that is above the threshold. */
  public Policy eventTriggered(double threshold, DoubleConsumer fired) {
    double[] sent = new double[problem.ownStates()];
    return feedback(
        StepStatus.EVENT,
        (step, z, latest, update) -> {
          double ratio = step.k == 0 ? Double.POSITIVE_INFINITY : movedShare(sent, z);
          boolean fires = ratio > threshold;
          if (fires) {
            fired.accept(ratio);
            System.arraycopy(z, 0, sent, 0, sent.length);
          }
          return fires;
        });
  }

  /**
   * Sends Kz, clipped to the limits, when the bucket allows and its change Δ has Δ'GΔ > threshold.
   */
  public Policy gated(double threshold) {
    double[] change = new double[problem.inputs()];
    return feedback(
        StepStatus.GATED,
        (step, z, latest, update) -> {
          InputClip.apply(problem, update, latest);
          Arrays.setAll(change, q -> update[q] - latest[q]);
          return problem.bucket().allows(step.tokens)
              && Matrices.form(curvature, change) > threshold;
        });
  }

  private static double movedShare(double[] sent, double[] x) {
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
    return moved / size;
  }

  /**
   * Says whether to send an update, which it may first change. z is the deviation from the target,
   * and {@code latest} the input that would be held, both when it would take effect.
   */
  private interface Trigger {
    boolean fires(Step step, double[] z, double[] latest, double[] update);
  }

  private Policy feedback(StepStatus status, Trigger trigger) {
    int n = problem.states();
    int delay = problem.scenario().delay();
    double[] z = new double[held.length];
    double[] next = new double[n];
    double[] latest = new double[problem.inputs()];
    Pipeline sent = new Pipeline(delay, latest.length);
    return new Policy(
        observer,
        (controller, measurement, step, update) -> {
          controller.skip(measurement);
          Arrays.setAll(next, i -> controller.estimate(i) - controller.targetState(i));
          System.arraycopy(step.u, 0, latest, 0, latest.length);
          for (int t = 0; t <= delay; t++) {
            if (t > 0 && t < delay) {
              sent.apply(step.k + t, latest);
            }
            for (int i = 0; i < z.length; i++) {
              z[i] = i < n ? next[i] : latest[i - n] - controller.targetInput(i - n);
            }
            for (int i = 0; t < delay && i < n; i++) {
              next[i] = Matrices.dot(held[i], z);
            }
          }
          for (int q = 0; q < update.length; q++) {
            update[q] = Matrices.dot(gain[q], z) + controller.targetInput(q);
          }
          step.transmit = trigger.fires(step, z, latest, update);
          step.status = status;
          if (step.transmit) {
            sent.put(step.k + delay, update);
          }
        });
  }
}
