package dev.retc.core;

/** A schedule with its inputs, and the constraints that were active when it was found. */
final class Plan {
  final boolean[] sends;

  /** The input in force in each step, whether sent or held. */
  final double[][] inputs;

  final int[] active;

  /** The length of the plan; 0 if there is none. */
  int steps;

  int activeCount;
  double cost;

  Plan(int mostSteps, int inputCount) {
    sends = new boolean[mostSteps];
    inputs = new double[mostSteps][inputCount];
    active = new int[mostSteps * inputCount + 1];
  }

  /** Becomes what is left of {@code other} after its first {@code skipped} steps. */
  void copyFrom(Plan other, int skipped) {
    steps = Math.max(0, other.steps - skipped);
    for (int t = 0; t < steps; t++) {
      sends[t] = other.sends[t + skipped];
      System.arraycopy(other.inputs[t + skipped], 0, inputs[t], 0, inputs[t].length);
    }
    activeCount = other.activeCount;
    System.arraycopy(other.active, 0, active, 0, activeCount);
    cost = other.cost;
  }

  /** Returns the bucket's level at the end, or −1 if it cannot pay for the plan. */
  long finalLevel(TokenBucket bucket, long tokens) {
    long level = tokens;
    for (int t = 0; t < steps; t++) {
      level = bucket.next(level, sends[t]);
      if (level < 0) {
        return -1;
      }
    }
    return level;
  }
}
