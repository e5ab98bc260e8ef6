package dev.retc.internal.study;

import dev.retc.core.CompiledController;
import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Timetable;
import dev.retc.internal.design.Design;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Setting;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Policy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The controllers that rollout must beat to be worth its while: they keep the same limits, and have
 * the same observer. Each is run once, when it is first asked for.
 */
public final class Rivals {
  /** The gated trigger's thresholds span these decades around the mean stage cost. */
  private static final int LOWEST_DECADE = -8;

  private static final int HIGHEST_DECADE = 4;
  private static final int POINTS_PER_DECADE = 2;
  private static final int REFINEMENTS = 3;

  private final Design design;
  private final Problem problem;
  private final Trial trial;
  private final Map<Integer, Outcome> byPeriod = new HashMap<>();

  public Rivals(Design design, Trial trial) {
    this.design = design;
    this.trial = trial;
    problem = design.problem();
  }

  Problem problem() {
    return problem;
  }

  /**
   * MPC that sends once in so many steps, over a horizon at least as long as rollout's. It may
   * start with softened constraints, so that it has a cost wherever rollout has one.
   */
  public static Design periodicMpc(Design design, int period) {
    Problem problem = design.problem();
    int periods = (problem.tuning().horizon() + period - 1) / period;
    List<Setting> keys =
        new ArrayList<>(
            List.of(
                Keys.VARIANT.is(1),
                Keys.HORIZON.is(
                    period * Math.max(1, Math.min(periods, Timetable.LONGEST_HORIZON / period))),
                Keys.PERIODIC.is(true),
                Keys.MULTI_STEP.is(false),
                Keys.BUCKET_WEIGHT.is(0.0),
                Keys.RECOVER.is(true)));
    if (period == problem.basePeriod()) {
      return design.retuned(problem.with(keys));
    }
    keys.add(Keys.BUCKET_RATE.is(1L));
    Stream.of(Keys.BUCKET_COST, Keys.BUCKET_SIZE, Keys.INITIAL_TOKENS)
        .forEach(key -> keys.add(key.is((long) period)));
    return Design.of(problem.without(Keys.TERMINAL_K, Keys.TERMINAL_P).with(keys));
  }

  public Outcome periodicMpc() {
    return periodicMpc(problem.basePeriod());
  }

  /**
   * The periods between are only there to be interpolated, and every step has the others' phases.
   */
  Outcome periodicMpc(int period) {
    boolean between = period > 1 && period != problem.basePeriod();
    return byPeriod.computeIfAbsent(
        period,
        unused ->
            between
                ? run(
                    trial.to(Trial.Depth.TOTALS),
                    period,
                    () -> periodicMpc(design, period).compile())
                : run(trial, problem.basePeriod(), () -> periodicMpc(design, period).compile()));
  }

  /** MPC with no bandwidth limit. Where it cannot be designed, it borrows rollout's ingredients. */
  Outcome everyStep() {
    Outcome own = periodicMpc(1);
    if (own.failure().isEmpty()) {
      return own;
    }
    return run(
        trial,
        problem.basePeriod(),
        () ->
            periodicMpc(design.retuned(problem.withoutErrorBounds()), problem.basePeriod())
                .compile()
                .toBuilder()
                .bucket(new TokenBucket(1, 1, 1))
                .build());
  }

  /** Whatever its own bucket, a rival is held to the problem's. */
  private Outcome run(Trial how, int phases, Supplier<CompiledController> rival) {
    Problem start = problem.with(Keys.RECOVER.is(true));
    return Outcome.attempt(
        () -> {
          Policy policy = Policy.rollout(start, rival.get());
          return how.run(start, phases, () -> policy);
        });
  }

  /** Returns the threshold at which the gated trigger has its least mean cost, with any price. */
  public static double bestGate(Problem problem, Baselines baselines, Trial trial) {
    Trial search = trial.to(Trial.Depth.SEARCH);
    Map<Double, Double> costs = new HashMap<>();
    DoubleUnaryOperator cost =
        gate ->
            costs.computeIfAbsent(
                gate,
                unused ->
                    search
                        .run(problem, () -> baselines.gated(gate))
                        .pricedCost(problem.tuning().sendCost()));
    double usual = search.run(problem, baselines::periodic).cost() / trial.steps();
    double scale = usual > 0 && Double.isFinite(usual) ? usual : 1;
    DoubleStream grid =
        IntStream.rangeClosed(LOWEST_DECADE * POINTS_PER_DECADE, HIGHEST_DECADE * POINTS_PER_DECADE)
            .mapToDouble(i -> scale * Math.pow(10, (double) i / POINTS_PER_DECADE));
    double best = least(DoubleStream.concat(DoubleStream.of(0), grid), cost);
    for (int i = 1; i <= REFINEMENTS; i++) {
      double ratio = Math.pow(10, Math.scalb(1.0, -i) / POINTS_PER_DECADE);
      best = least(DoubleStream.of(best, best / ratio, best * ratio), cost);
    }
    return best;
  }

  /** Three digits, so that the threshold that is printed is the one that was run. */
  private static double least(DoubleStream gates, DoubleUnaryOperator cost) {
    return gates
        .mapToObj(gate -> Numbers.rounded(gate, 3))
        .map(gate -> Map.entry(gate, cost.applyAsDouble(gate)))
        .min(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }
}
