package dev.retc.internal.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.MultisetStatistics;
import org.openjdk.jmh.util.Statistics;

/** The times that a {@link Stopwatch} sampled, in microseconds, sorted into their trials. */
public final class Samples {
  private final double[] typical;
  private final MultisetStatistics added = new MultisetStatistics();

  Samples(RunResult result, int trials) {
    List<Statistics> iterations = new ArrayList<>();
    for (IterationResult iteration : result.getAggregatedResult().getIterationResults()) {
      iterations.add(iteration.getPrimaryResult().getStatistics());
    }
    typical = new double[trials];
    for (int trial = 0; trial < trials; trial++) {
      typical[trial] =
          median(
              IntStream.iterate(trial, i -> i < iterations.size(), i -> i + trials)
                  .mapToDouble(i -> iterations.get(i).getPercentile(50))
                  .toArray());
    }
    for (int i = 0; i < iterations.size(); i++) {
      double usual = typical[i % trials];
      iterations
          .get(i)
          .getRawData()
          .forEachRemaining(
              sample -> added.addValue(Math.max(0, sample.getKey() - usual), sample.getValue()));
    }
  }

  public static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Returns the median over repeats of each trial in a range. */
  public double[] typical(int from, int to) {
    return Arrays.copyOfRange(typical, from, to);
  }

  /** Returns a percentile of how much longer single decisions took than is typical for them. */
  public double added(double percentile) {
    return percentile >= 100 ? added.getMax() : added.getPercentile(percentile);
  }
}
