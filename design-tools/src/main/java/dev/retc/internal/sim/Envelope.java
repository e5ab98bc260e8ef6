package dev.retc.internal.sim;

import java.util.Arrays;

/**
 * A signal for plotting, in memory that stays flat. A short one is kept whole. A long one is cut
 * into stretches, of which each keeps its lowest and its highest point, so no peak is lost.
 */
public final class Envelope {
  static final int MOST_POINTS = 2000;

  private double[] steps = new double[16];
  private double[] values = new double[16];
  private int size;

  /** The steps in a stretch. */
  private long stride = 1;

  void add(long k, double value) {
    if (size == steps.length) {
      steps = Arrays.copyOf(steps, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    append((double) k, value);
    while (size > MOST_POINTS) {
      stride *= 2;
      int before = size;
      size = 0;
      for (int i = 0; i < before; i++) {
        append(steps[i], values[i]);
      }
    }
  }

  private void append(double k, double value) {
    if (size >= 2 && (long) steps[size - 2] / stride == (long) k / stride) {
      double first = values[size - 2];
      double second = values[size - 1];
      if (value > Math.min(first, second) && value < Math.max(first, second)) {
        return;
      }
      // The new point is an extreme, and of the old two the one farther from it is the other.
      if (Math.abs(second - value) > Math.abs(first - value)) {
        steps[size - 2] = steps[size - 1];
        values[size - 2] = second;
      }
      size--;
    }
    steps[size] = k;
    values[size++] = value;
  }

  public double[] steps() {
    return Arrays.copyOf(steps, size);
  }

  public double[] values() {
    return Arrays.copyOf(values, size);
  }
}
