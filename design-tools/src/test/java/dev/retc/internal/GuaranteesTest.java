package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.Controller;
import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The four guarantees of docs/method.md. */
@Tag("slow")
class GuaranteesTest {
  private static final int STEPS = 1500;

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void feasibleStartStaysFeasibleAndConverges(int seed) {
    Tally tally = runFromTheEdge(seed);
    assertThat(tally.statuses()).containsOnlyKeys(StepStatus.OPTIMAL);
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void soItDoesUnderAnyWorkLimit(int seed) {
    Tally tally = runFromTheEdge(seed, "controller.work_limit=" + (1 << seed % 9));
    assertThat(tally.statuses().keySet()).isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void keepAlivesComeInTimeAndCostNoFeasibility(int seed) {
    int longest = new RandomProblem(seed).constrained().basePeriod() + seed % 4;
    Tally tally =
        runFromTheEdge(
            seed, "controller.keep_alive=" + longest, "controller.work_limit=" + (1 << seed % 16));
    assertThat(tally.statuses().keySet()).isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
    assertThat(tally.pattern()).doesNotContain(".".repeat(longest));
  }

  private static Tally runFromTheEdge(int seed, String... overrides) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem = source.startingAtTheEdge(source.constrained().overridden(overrides));
    Controller controller = Design.of(problem).compile().newController();
    controller.setWorkLimit(Long.MAX_VALUE);

    Tally tally = Examples.rollout(problem, STEPS);
    assertThat(tally.violations()).isZero();
    assertThat(tally.keepsBucket()).isTrue();
    // The total stays below the first plan's cost, so the stage costs must go to zero.
    if (problem.tuning().variant() == 1 || problem.tuning().bucketWeight() == 0) {
      assertThat(tally.cost())
          .isLessThanOrEqualTo(problem.initial().solveWith(controller).cost() * (1 + 1e-7));
    }
    return tally;
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void variant1NeverCostsMoreThanThePeriodicController(int seed) {
    Problem problem = wholePeriods(seed, 1);
    assertThat(Examples.rollout(problem, STEPS).cost())
        .isLessThanOrEqualTo(Design.of(problem).periodicCost() * (1 + 1e-9));
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void oneSpareTransmissionMakesItStrictlyCheaper(int seed) {
    Problem problem = wholePeriods(seed, 2);
    assertThat(Examples.rollout(problem, STEPS).cost())
        .isLessThan(Design.of(problem).periodicCost() * (1 - 1e-13));
  }

  /**
   * Variant 1 over whole periods, M > 1, starting with just the tokens for so many transmissions.
   */
  private static Problem wholePeriods(int seed, int transmissions) {
    int period = 2 + seed % 3;
    return new RandomProblem(seed)
        .unconstrained()
        .overridden(
            "bucket.rate=2",
            "bucket.cost=" + 2 * period,
            "bucket.size=" + 6 * period,
            "controller.variant=1",
            "controller.bucket_weight=0",
            "controller.horizon=" + period * (1 + seed % 2),
            "initial.tokens=" + (2 * period * transmissions - 2));
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void rewardRefillsTheBucket(int seed) {
    Problem problem =
        new RandomProblem(seed)
            .unconstrained()
            .overridden(
                "bucket.rate=3",
                "bucket.cost=" + List.of(4, 5, 7, 8).get(seed % 4),
                "bucket.size=40",
                "initial.tokens=8",
                "controller.variant=1",
                "controller.horizon=" + (3 + seed % 5),
                "controller.bucket_weight=1e-4");
    TokenBucket bucket = problem.bucket();
    List<Long> levels = new ArrayList<>();
    Examples.rollout(problem, STEPS, step -> levels.add(step.tokens));
    long lowest = bucket.size() - problem.tuning().horizon() * bucket.rate();
    assertThat(levels.subList(STEPS - 100, STEPS)).allMatch(level -> level >= lowest);
  }
}
