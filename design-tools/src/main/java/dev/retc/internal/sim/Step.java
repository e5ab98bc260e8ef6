package dev.retc.internal.sim;

import dev.retc.internal.problem.Problem;
import java.util.Arrays;

/** One row of a trace. A run reuses one instance, so copy what you keep. */
public final class Step {
  public long k;

  /** The bucket's level before the decision. Negative for a controller that has overdrawn it. */
  public long tokens;

  public boolean transmit;
  public StepStatus status = StepStatus.UNKNOWN;
  public double stageCost;

  /** The units of search that the decision took. */
  public long work;

  public final double[] x;

  /** The held input until the decision, and then the input in force. */
  public final double[] u;

  /** The outputs: true in a simulation, and measured in a run. */
  public final double[] y;

  /** The measured disturbances. */
  public final double[] d;

  /** The outputs of the steady state for the setpoint. */
  public final double[] setpoint;

  /** Those of the steady state that is being steered to, which may lag behind. */
  public final double[] target;

  /** The state and the load on each input, as the observer has them. */
  public final double[] estimate;

  public final double[] load;

  public Step(Problem problem) {
    x = new double[problem.states()];
    u = new double[problem.inputs()];
    y = new double[problem.outputs()];
    d = new double[problem.disturbances()];
    setpoint = new double[y.length];
    target = new double[y.length];
    estimate = new double[x.length];
    load = new double[u.length];
  }

  Step copyFrom(Step other) {
    k = other.k;
    tokens = other.tokens;
    transmit = other.transmit;
    status = other.status;
    stageCost = other.stageCost;
    work = other.work;
    double[][] mine = vectors();
    double[][] theirs = other.vectors();
    for (int i = 0; i < mine.length; i++) {
      System.arraycopy(theirs[i], 0, mine[i], 0, mine[i].length);
    }
    return this;
  }

  private double[][] vectors() {
    return new double[][] {x, u, y, d, setpoint, target, estimate, load};
  }

  /** Makes this a step without a decision. */
  void skip() {
    status = StepStatus.SKIPPED;
    transmit = false;
    work = 0;
  }

  /** Whether the controller steers to a steady state short of the setpoint's. */
  public boolean lags() {
    return !Arrays.equals(target, setpoint);
  }
}
