package dev.retc.internal.sim;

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

  public Step(int states, int inputs) {
    x = new double[states];
    u = new double[inputs];
  }
}
