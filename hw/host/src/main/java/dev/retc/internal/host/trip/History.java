package dev.retc.internal.host.trip;

import dev.retc.internal.problem.Problem;

/** The last steps' measurements and inputs, oldest first. A lost sample repeats the one before. */
final class History {
  private final double[][] measurements;
  private final double[][] inputs;
  private long steps;

  History(Problem problem, int capacity) {
    measurements = new double[capacity][problem.outputs()];
    inputs = new double[capacity][problem.inputs()];
  }

  void measured(double[] y) {
    System.arraycopy(y, 0, measurements[slot(steps)], 0, y.length);
  }

  void advance(double[] u) {
    System.arraycopy(u, 0, inputs[slot(steps)], 0, u.length);
    steps++;
    measured(measurements[slot(steps - 1)]);
  }

  int size() {
    return (int) Math.min(steps, inputs.length - 1);
  }

  double[] measurement(int t) {
    return measurements[slot(steps - size() + t)].clone();
  }

  double[] input(int t) {
    return inputs[slot(steps - size() + t)].clone();
  }

  private int slot(long step) {
    return (int) (step % inputs.length);
  }
}
