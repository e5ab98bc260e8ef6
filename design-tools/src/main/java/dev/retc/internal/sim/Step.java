package dev.retc.internal.sim;

import dev.retc.internal.problem.Problem;
import java.util.Arrays;

/** One row of a trace. A run reuses one instance, so copy what you keep. */
public final class Step {
  public long k;

  /** The bucket's level before the decision. Negative for a controller that has overdrawn it. */
  public long tokens;

  public boolean transmit;
  public String status = "";
  public double stageCost;

  /** The units of search that the decision took. */
  public long work;

  public final double[] x;

  /** The held input until the decision, and then the input in force. */
  public final double[] u;

  /** The outputs: true in a simulation, and measured in a run. */
  public final double[] y;

  /** The outputs of the steady state for the setpoint, and of that which is being steered to. */
  public final double[] setpoint;

  public final double[] target;

  /** The state and the load on each input, as the observer has them. */
  public final double[] estimate;

  public final double[] load;

  public Step(Problem problem) {
    x = new double[problem.states()];
    u = new double[problem.inputs()];
    y = new double[problem.outputs()];
    setpoint = new double[y.length];
    target = new double[y.length];
    estimate = new double[x.length];
    load = new double[u.length];
  }

  /** Whether the controller steers to a steady state short of the setpoint's. */
  public boolean lags() {
    return !Arrays.equals(target, setpoint);
  }
}
