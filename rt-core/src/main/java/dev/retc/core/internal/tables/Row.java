package dev.retc.core.internal.tables;

import java.util.Arrays;

/** One row of {@link ConstraintRows} before scaling: its g, f and a, and its bounds. */
@SuppressWarnings("ArrayRecordComponent")
record Row(double[] start, double[] target, double[] moves, double lower, double upper) {
  double length() {
    return Math.sqrt(Arrays.stream(moves).map(a -> a * a).sum());
  }

  /** One past the last variable in the row. */
  int end() {
    int end = moves.length;
    while (end > 0 && moves[end - 1] == 0) {
      end--;
    }
    return end;
  }

  double nearerBound() {
    return Math.min(upper, -lower);
  }

  /** Returns the row with coefficients for further variables, from {@code index} on. */
  Row with(int index, double... coefficients) {
    double[] longer = Arrays.copyOf(moves, index + coefficients.length);
    System.arraycopy(coefficients, 0, longer, index, coefficients.length);
    return new Row(start, target, longer, lower, upper);
  }

  Row within(double newLower, double newUpper) {
    return new Row(start, target, moves, newLower, newUpper);
  }

  /** Returns the upper side alone, or the lower. */
  Row side(boolean isUpper) {
    return isUpper
        ? within(Double.NEGATIVE_INFINITY, upper)
        : within(lower, Double.POSITIVE_INFINITY);
  }
}
