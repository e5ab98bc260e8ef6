package dev.retc.internal.identify;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts rows with uneven time stamps, gaps and repeats on a steady period. */
final class Resampling {
  /** After a longer gap, in periods, the input is unknown, so a new stretch begins. */
  private static final int LONGEST_GAP = 20;

  /** A stamp this close to a step, as a share of the period, is on it. */
  private static final double ON_TIME = 0.02;

  private Resampling() {}

  /** The usual time from a row to the next: the mean of those that are near the median. */
  static double interval(double[] time) {
    double[] steps =
        IntStream.range(1, time.length)
            .mapToDouble(i -> time[i] - time[i - 1])
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    if (steps.length == 0) {
      return Double.NaN;
    }
    double median = steps[steps.length / 2];
    return Numbers.rounded(
        Arrays.stream(steps)
            .filter(step -> Math.abs(step - median) <= 0.6 * median)
            .average()
            .orElseThrow(),
        3);
  }

  /** Of rows with the same stamp, the last counts. A clock that goes back begins a new stretch. */
  static List<Log.Stretch> stretches(double[] time, double[][] u, double[][] y, double period) {
    int[] rows =
        IntStream.range(0, time.length)
            .filter(i -> !Double.isNaN(time[i]) && (i + 1 == time.length || time[i + 1] != time[i]))
            .toArray();
    double reach = Math.max(period, interval(time));
    List<Log.Stretch> stretches = new ArrayList<>();
    int first = 0;
    for (int i = 1; i <= rows.length; i++) {
      double gap = i < rows.length ? time[rows[i]] - time[rows[i - 1]] : -1;
      if (gap < 0 || gap > LONGEST_GAP * reach) {
        int[] part = Arrays.copyOfRange(rows, first, i);
        double[] at =
            Arrays.stream(part)
                .mapToDouble(row -> snapped((time[row] - time[part[0]]) / period))
                .toArray();
        if (at[at.length - 1] > LogTable.MOST_ROWS) {
          throw new BadInput(
              "the log has more than the limit of "
                  + LogTable.MOST_ROWS
                  + " steps at this period; lengthen --period");
        }
        stretches.add(
            new Log.Stretch(
                Stream.of(u).map(signal -> held(at, pick(signal, part))).toArray(double[][]::new),
                Stream.of(y)
                    .map(signal -> sampled(at, pick(signal, part), reach / period))
                    .toArray(double[][]::new)));
        first = i;
      }
    }
    return stretches;
  }

  private static double snapped(double step) {
    return Math.abs(step - Math.rint(step)) < ON_TIME ? Math.rint(step) : step;
  }

  private static double[] pick(double[] signal, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> signal[row]).toArray();
  }

  /** Each step's mean of an input that holds from its row on. One that is missing holds on too. */
  private static double[] held(double[] at, double[] values) {
    double[] means = new double[(int) at[at.length - 1] + 1];
    double value = Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(Double.NaN);
    int row = 0;
    for (int k = 0; k < means.length; k++) {
      means[k] = value;
      for (; row < at.length && at[row] < k + 1; row++) {
        double next = Double.isFinite(values[row]) ? values[row] : value;
        means[k] = at[row] == k ? next : means[k] + (next - value) * (k + 1 - at[row]);
        value = next;
      }
    }
    return means;
  }

  /** An output at each step, between its neighbours; NaN where those are far apart. */
  private static double[] sampled(double[] at, double[] values, double usualGap) {
    double[] samples = new double[(int) at[at.length - 1] + 1];
    int row = 0;
    for (int k = 0; k < samples.length; k++) {
      while (row + 1 < at.length && at[row + 1] <= k) {
        row++;
      }
      double gap = at[row] == k ? 0 : at[row + 1] - at[row];
      double between =
          gap == 0
              ? values[row]
              : values[row] + (values[row + 1] - values[row]) * (k - at[row]) / gap;
      samples[k] = gap < 1.9 * usualGap && Double.isFinite(between) ? between : Double.NaN;
    }
    return samples;
  }
}
