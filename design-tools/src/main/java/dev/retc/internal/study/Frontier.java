package dev.retc.internal.study;

import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Cost against bandwidth, for rollout and its fair rivals. Each point has a bucket of its own,
 * which allows one update in so many steps, and as long a burst as the problem's.
 *
 * @param periods the steps for one update
 * @param costs for each controller, its cost at each period; NaN where it cannot be run
 */
@SuppressWarnings("ArrayRecordComponent")
public record Frontier(double[] periods, Map<String, double[]> costs) {
  private static final double[] FACTORS = {0, 0.34, 0.67, 1, 1.34, 1.67};

  /** Takes the problem as rollout is to run it. */
  public static Frontier of(Problem problem, Trial trial) {
    TokenBucket bucket = problem.bucket();
    int[] periods =
        Arrays.stream(FACTORS)
            .mapToInt(factor -> (int) Math.max(1, Math.round(factor * problem.basePeriod())))
            .distinct()
            .toArray();
    Map<String, double[]> costs = new LinkedHashMap<>();
    List<String> names = List.of("rollout", "periodic mpc", "gated event");
    names.forEach(name -> costs.put(name, new double[periods.length]));
    for (int i = 0; i < periods.length; i++) {
      long size =
          Math.max(periods[i], Math.round((double) periods[i] * bucket.size() / bucket.cost()));
      double[] atPeriod = costs(problem, periods[i], size, trial.to(Trial.Depth.TOTALS));
      int point = i;
      costs.forEach((name, curve) -> curve[point] = atPeriod[names.indexOf(name)]);
    }
    return new Frontier(Arrays.stream(periods).asDoubleStream().toArray(), costs);
  }

  private static double[] costs(Problem problem, int period, long size, Trial trial) {
    try {
      OptionalInt keepAlive = problem.tuning().keepAlive();
      Problem alive =
          keepAlive.orElse(period) < period
              ? problem.with(Keys.KEEP_ALIVE.is((long) period))
              : problem;
      Design design =
          Design.of(
              alive
                  .without(Keys.TERMINAL_K, Keys.TERMINAL_P)
                  .with(
                      Keys.BUCKET_RATE.is(1L),
                      Keys.BUCKET_COST.is((long) period),
                      Keys.BUCKET_SIZE.is(size),
                      Keys.INITIAL_TOKENS.is(
                          Math.round(
                              (double) size
                                  * problem.initial().tokens()
                                  / problem.bucket().size())),
                      Keys.RECOVER.is(true),
                      Keys.HORIZON.is(Math.max(period, problem.tuning().horizon()))));
      return new double[] {
        trial.run(() -> design).cost(),
        new Rivals(design, trial).periodicMpc().cost(),
        new Contenders(design, trial).gated().outcome().cost()
      };
    } catch (BadInput | JobFailed cannotBeDesigned) {
      return new double[] {Double.NaN, Double.NaN, Double.NaN};
    }
  }
}
