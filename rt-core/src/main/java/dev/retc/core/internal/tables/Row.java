package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One row of {@link ConstraintRows} before scaling: its g, f and a, and its bounds. */
@SuppressWarnings("ArrayRecordComponent")
record Row(double[] start, double[] target, double[] moves, double lower, double upper) {
  /** A sum this far below its terms is taken for the rounding error of an exact zero. */
  private static final double CANCELLED = 1e-14;

  /** Returns the row normal · signal, without bounds yet. The signal's first columns are z's. */
  static Row on(Matrix signal, int known, double[] normal, double[] target) {
    double[] sum = new double[signal.columns()];
    double[] terms = new double[sum.length];
    for (int k = 0; k < Math.min(signal.rows(), normal.length); k++) {
      double[] row = signal.row(k);
      for (int j = 0; j < sum.length && normal[k] != 0; j++) {
        sum[j] += normal[k] * row[j];
        terms[j] += Math.abs(normal[k] * row[j]);
      }
    }
    Arrays.setAll(sum, j -> Math.abs(sum[j]) > CANCELLED * terms[j] ? sum[j] : 0);
    return new Row(
        Arrays.copyOf(sum, known), target, Arrays.copyOfRange(sum, known, sum.length), 0, 0);
  }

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

  Row within(double newLower, double newUpper) {
    return new Row(start, target, moves, newLower, newUpper);
  }

  Row atMost(double bound) {
    return within(Double.NEGATIVE_INFINITY, bound);
  }

  /** Returns a row for each finite bound. */
  List<Row> sides() {
    return Stream.of(within(lower, Double.POSITIVE_INFINITY), atMost(upper))
        .filter(side -> Double.isFinite(side.nearerBound()))
        .toList();
  }

  /** Lets a side's bound grow by {@code share} of itself for each unit of a further variable. */
  Row widenedBy(int variable, double share) {
    double[] longer = Arrays.copyOf(moves, variable + 1);
    longer[variable] = -share * (Double.isFinite(upper) ? upper : lower);
    return new Row(start, target, longer, lower, upper);
  }
}
