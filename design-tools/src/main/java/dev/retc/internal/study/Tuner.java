package dev.retc.internal.study;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.ExpectedNoise;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Setting;
import dev.retc.internal.sim.Policy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for the variant, horizon, σ and scale of the expected noise that suit a scenario. It tries
 * one of them at a time over its whole range, on the same seeds, and goes round twice. On request
 * it then looks for the price that leaves the fewest updates.
 */
public final class Tuner {
  /** How often the tuner reports progress. */
  public static final int STAGES = 9;

  private static final int ROUNDS = 2;

  /** Longer horizons than these allow gain little, and are slow to try and to run. */
  private static final long MOST_SCHEDULES = 10_000;

  private static final int MOST_PERIODS = 8;

  /** Costs within this share of the least count as equal. */
  private static final double EQUAL = 0.002;

  /** σb², in stage costs of one base period. */
  private static final List<Double> REWARDS =
      List.of(0.0, 1e-4, 1e-2, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0);

  private static final List<Double> SCALES = List.of(0.0, 0.25, 0.5, 1.0, 2.0, 4.0, 16.0, 64.0);

  /** The prices that are tried span these decades around the mean stage cost. */
  private static final int LOWEST_DECADE = -7;

  private static final int HIGHEST_DECADE = 3;
  private static final int PRICES_PER_DECADE = 4;

  /** The values of the keys. */
  public record Choice(
      int variant, int horizon, double bucketWeight, double noiseScale, double price) {
    Choice withHorizon(int otherVariant, int other) {
      return new Choice(otherVariant, other, bucketWeight, noiseScale, price);
    }

    Choice withBucketWeight(double other) {
      return new Choice(variant, horizon, other, noiseScale, price);
    }

    Choice withNoiseScale(double other) {
      return new Choice(variant, horizon, bucketWeight, other, price);
    }

    Choice withPrice(double other) {
      return new Choice(variant, horizon, bucketWeight, noiseScale, other);
    }
  }

  /**
   * What was found. All outcomes are from seeds that the search never saw.
   *
   * @param settings the keys and their values
   * @param unpriced the best settings without a price, if a price was looked for
   * @param kept whether the problem's own settings stand, because the winner did worse on those
   *     seeds
   */
  public record Result(
      List<Setting> settings,
      Outcome untuned,
      Optional<Outcome> unpriced,
      Saving saving,
      int tried,
      boolean kept) {}

  private final Design design;
  private final Problem problem;
  private final Trial trial;
  private final boolean noisy;
  private final Choice own;
  private final Map<Choice, Outcome> outcomes = new ConcurrentHashMap<>();

  private Tuner(Problem problem, Trial trial) {
    this.problem = problem;
    this.trial = trial;
    design = Design.of(problem);
    Problem.Tuning tuning = problem.tuning();
    noisy = ExpectedNoise.hasAny(problem);
    own =
        new Choice(
            tuning.variant(),
            tuning.horizon(),
            tuning.bucketWeight(),
            noisy ? tuning.expectedNoise().map(Problem.Noise::scale).orElse(0.0) : 0,
            tuning.sendCost());
  }

  /**
   * Calls {@code progress} {@link #STAGES} times. Fails if no setting can be run.
   *
   * @param extraCost if given, the share by which fewer updates may raise the least cost
   */
  public static Result tune(
      Problem problem, Trial trial, OptionalDouble extraCost, Runnable progress) {
    if (problem.tuning().periodic()) {
      throw problem.error(Keys.PERIODIC, "leaves nothing to tune; remove it");
    }
    Tuner tuner =
        new Tuner(extraCost.isPresent() ? problem.without(Keys.SEND_COST) : problem, trial);
    Choice best = tuner.search(progress);
    Choice winner = extraCost.isPresent() ? tuner.thriftiest(best, extraCost.getAsDouble()) : best;
    progress.run();
    Result result =
        tuner.check(
            tuner.own.withPrice(problem.tuning().sendCost()),
            winner,
            extraCost.isPresent() ? Optional.of(best) : Optional.empty());
    progress.run();
    return result;
  }

  private Choice search(Runnable progress) {
    double usual = outcome(own).cost() / trial.steps();
    double reward =
        (Double.isFinite(usual) ? usual : 1)
            * problem.basePeriod()
            / Math.pow((double) problem.bucket().size(), 2);
    progress.run();
    Choice best = own.withNoiseScale(noisy ? 1 : 0);
    for (int round = 0; round < ROUNDS; round++) {
      Choice a = best;
      Choice b = least(a, horizons(a), progress);
      Choice c =
          least(
              b,
              Stream.concat(SCALES.stream(), Stream.of(own.noiseScale))
                  .filter(scale -> noisy)
                  .map(b::withNoiseScale),
              progress);
      best =
          least(
              c,
              REWARDS.stream().map(r -> c.withBucketWeight(Numbers.rounded(r * reward, 1))),
              progress);
    }
    return cheapestOfEqual(best);
  }

  /** A price needs a larger tree, so it is tried at the longest horizon that has room for that. */
  private Choice thriftiest(Choice best, double extraCost) {
    double usual = outcome(best).cost() / trial.steps();
    if (!(usual > 0 && Double.isFinite(usual))) {
      return best;
    }
    Choice base =
        IntStream.iterate(
                best.horizon,
                horizon -> horizon >= problem.basePeriod(),
                horizon -> horizon - problem.basePeriod())
            .mapToObj(horizon -> best.withHorizon(best.variant, horizon))
            .filter(choice -> outcome(choice.withPrice(usual)).failure().isEmpty())
            .findFirst()
            .orElse(best);
    List<Choice> choices =
        IntStream.rangeClosed(LOWEST_DECADE * PRICES_PER_DECADE, HIGHEST_DECADE * PRICES_PER_DECADE)
            .mapToDouble(
                i -> Numbers.rounded(usual * Math.pow(10, (double) i / PRICES_PER_DECADE), 2))
            .mapToObj(base::withPrice)
            .toList();
    choices.parallelStream().forEach(this::outcome);
    return Stream.concat(Stream.of(best), choices.stream())
        .filter(
            choice ->
                merit(outcome(choice), outcome(own)) <= (1 + extraCost) * outcome(best).cost())
        .min(Comparator.comparingDouble(choice -> outcome(choice).transmissions()))
        .orElse(best);
  }

  /** Both variants, over multiples of M and, for variant 2, over fractions of it. */
  private Stream<Choice> horizons(Choice from) {
    int period = problem.basePeriod();
    IntStream multiples = IntStream.rangeClosed(1, MOST_PERIODS).map(i -> i * period);
    IntStream others = IntStream.of(1, (period + 1) / 2, own.horizon, from.horizon);
    return IntStream.concat(multiples, others)
        .sorted()
        .distinct()
        .boxed()
        .flatMap(horizon -> Stream.of(1, 2).map(variant -> from.withHorizon(variant, horizon)))
        .filter(
            choice ->
                choice.variant == 1 ? choice.horizon >= period : !problem.tuning().multiStep());
  }

  private Choice least(Choice sofar, Stream<Choice> others, Runnable progress) {
    List<Choice> choices = Stream.concat(Stream.of(sofar), others).distinct().toList();
    choices.parallelStream().forEach(this::outcome);
    progress.run();
    return choices.stream()
        .min(Comparator.comparingDouble(choice -> merit(outcome(choice), outcome(own))))
        .orElseThrow();
  }

  /** Breaking more constraints than the problem's own settings do is no way to a lower cost. */
  private double merit(Outcome outcome, Outcome untuned) {
    boolean fair =
        outcome.failure().isEmpty() && !(outcome.violations() > 1.1 * untuned.violations());
    return fair ? outcome.pricedCost(own.price) : Double.POSITIVE_INFINITY;
  }

  private Choice cheapestOfEqual(Choice best) {
    double enough =
        (1 + EQUAL)
            * Math.min(merit(outcome(best), outcome(own)), merit(outcome(own), outcome(own)));
    return outcomes.keySet().stream()
        .filter(choice -> merit(outcome(choice), outcome(own)) <= enough)
        .min(
            Comparator.<Choice>comparingInt(Choice::horizon)
                .thenComparingDouble(choice -> outcome(choice).work())
                .thenComparingDouble(choice -> outcome(choice).cost())
                .thenComparing(Choice::toString))
        .orElse(best);
  }

  private Outcome outcome(Choice choice) {
    Outcome known = outcomes.get(choice);
    if (known == null) {
      known = run(choice, trial.to(Trial.Depth.SEARCH));
      outcomes.put(choice, known);
    }
    return known;
  }

  private Outcome run(Choice choice, Trial how) {
    return Outcome.attempt(
        () -> {
          Design tuned = design.retuned(problem.with(settings(choice)));
          // Margins for errors take a pass over all schedules, so those are counted first.
          CompiledController plain = design.retuned(tuned.problem().withoutErrorBounds()).compile();
          if (plain.schedules() > MOST_SCHEDULES && choice.horizon > own.horizon) {
            return Outcome.failed("too many schedules");
          }
          CompiledController compiled =
              problem.tuning().errorBounds().isEmpty() ? plain : tuned.compile();
          Policy policy = Policy.rollout(tuned.problem(), compiled);
          return how.run(tuned.problem(), () -> policy);
        });
  }

  /** A winner that is to save updates may cost more. */
  private Result check(Choice given, Choice winner, Optional<Choice> unpriced) {
    boolean thrifty = unpriced.isPresent();
    Trial fresh = trial.fresh().to(Trial.Depth.TOTALS);
    Outcome untuned = run(given, fresh);
    Outcome tuned = run(winner, fresh);
    boolean kept = !thrifty && merit(tuned, untuned) > (1 + 2 * EQUAL) * merit(untuned, untuned);
    Outcome chosen = kept ? untuned : tuned;
    if (chosen.failure().isPresent()) {
      throw new JobFailed(untuned.failure().orElse(chosen.failure().get()));
    }
    List<Setting> settings = settings(kept ? given : winner);
    if (thrifty && winner.price == 0) {
      settings.add(Keys.SEND_COST.is(0.0));
    }
    Rivals rivals = new Rivals(design.retuned(problem.with(settings)), fresh);
    int tried =
        (int) outcomes.values().stream().filter(outcome -> outcome.failure().isEmpty()).count();
    return new Result(
        settings,
        untuned,
        unpriced.map(choice -> run(choice, fresh)),
        Saving.of(chosen, rivals),
        tried,
        kept);
  }

  private List<Setting> settings(Choice choice) {
    List<Setting> settings =
        new ArrayList<>(
            List.of(
                Keys.VARIANT.is(choice.variant),
                Keys.HORIZON.is(choice.horizon),
                Keys.BUCKET_WEIGHT.is(choice.bucketWeight)));
    if (choice.price > 0) {
      settings.add(Keys.SEND_COST.is(choice.price));
    }
    if (noisy && problem.tuning().expectedNoise().isEmpty()) {
      settings.add(Keys.EXPECTED_NOISE.is(Optional.empty()));
    }
    if (noisy) {
      settings.add(Keys.NOISE_SCALE.is(choice.noiseScale));
    }
    return settings;
  }
}
