package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Vectors;

/** A signal's values in the coming step and those after it. The last that is known holds. */
final class Forecast {
  /** A ring, with the coming step's value at {@link #first}. */
  private final double[][] values;

  private int first;
  private int known = 1;

  Forecast(int mostAhead, int length) {
    values = new double[mostAhead + 1][length];
  }

  /** Not a copy. */
  double[] at(int ahead) {
    return values[(first + Math.min(ahead, known - 1)) % values.length];
  }

  /** Says that the signal has this value from so many steps ahead on. */
  void announce(int ahead, double[] value) {
    while (known <= ahead) {
      double[] last = at(known - 1);
      known++;
      Vectors.copy(last, at(known - 1));
    }
    known = ahead + 1;
    Vectors.copy(value, at(ahead));
  }

  /** Whether anything has been announced beyond the coming step. */
  boolean isPending() {
    return known > 1;
  }

  /** Whether step {@code ahead} has another value than the one before. NaN equals NaN. */
  boolean changesAt(int ahead) {
    double[] before = at(ahead - 1);
    double[] value = at(ahead);
    boolean changes = false;
    for (int i = 0; i < value.length; i++) {
      changes |= value[i] != before[i] && !(Double.isNaN(value[i]) && Double.isNaN(before[i]));
    }
    return changes;
  }

  void advance() {
    if (isPending()) {
      first = (first + 1) % values.length;
      known--;
    }
  }
}
