package dev.retc.internal.sim;

import java.util.Arrays;

/**
 * Updates on their way to an actuator, each for the step that it names. Allocates nothing once
 * built.
 */
public final class Pipeline {
  private final double[][] updates;
  private final long[] steps;

  public Pipeline(int delay, int inputs) {
    updates = new double[delay + 1][inputs];
    steps = new long[delay + 1];
    Arrays.fill(steps, -1);
  }

  public void put(long step, double[] update) {
    int at = (int) (step % steps.length);
    steps[at] = step;
    System.arraycopy(update, 0, updates[at], 0, update.length);
  }

  /** Writes the update for a step over the input, if there is one. */
  public void apply(long step, double[] input) {
    int at = (int) (step % steps.length);
    if (steps[at] == step) {
      System.arraycopy(updates[at], 0, input, 0, input.length);
    }
  }

  /** Takes the input in force at step k to that just before an update sent now takes effect. */
  public void applyAllAfter(long k, double[] input) {
    for (int i = 1; i < steps.length - 1; i++) {
      apply(k + i, input);
    }
  }
}
