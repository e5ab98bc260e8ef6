package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Moves are as fast as the limits allow. */
@Tag("slow")
class FastMovesTest {
  private static final int STEPS = 600;

  private static Problem move(String name) {
    return ProblemReader.read(Examples.resource("moves/" + name + ".toml"));
  }

  private static Tally keepingAll(Tally tally) {
    assertThat(tally.breaches()).isEmpty();
    assertThat(tally.keepsBucket()).isTrue();
    assertThat(tally.statuses().keySet()).isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
    return tally;
  }

  @ParameterizedTest
  @CsvSource({
    "along-a-bound, 650.5, 1.1",
    "crane, 33340, 1.1",
    "lags, 51926, 1.1",
    "mass, 21917, 1.15",
    "rate-limit, 188521, 1.2",
    "stage, 1174640, 1.1"
  })
  void costsLittleMoreThanAPlanOverTheWholeRun(String name, double least, double factor) {
    Problem problem = move(name);
    assertThat(WholeRun.leastCost(problem, problem.initial().z(), STEPS))
        .isCloseTo(least, withinPercentage(0.1));
    for (String key :
        List.of(
            "controller.variant=1",
            "controller.variant=2",
            "controller.periodic=true",
            "controller.multi_step=true",
            "controller.bucket_weight=1e-3",
            "controller.expected_noise=1e-8",
            "controller.disturbance_max=1e-7",
            "controller.work_limit=1",
            "terminal.set=ellipsoid")) {
      assertThat(keepingAll(Examples.rollout(problem.overridden(key), STEPS)).cost())
          .as(key)
          .isLessThan(factor * least);
    }
  }

  @Test
  void heatersWithAnEllipsoidArriveWithin120Steps() {
    keepingAll(
        Examples.rollout(
            move("ellipsoid-heaters"),
            STEPS,
            step -> assertThat(step.k < 120 || Math.abs(step.y[0] - 60) <= 0.02 * 39).isTrue()));
  }

  @Test
  void setpointThatTurnsRoundInMidMoveNeedsNoRecovery() {
    keepingAll(Examples.rollout(move("ellipsoid-reversal"), 100));
  }

  @Test
  void bucketWeightDoesNotStopAMove() {
    keepingAll(
        Examples.rollout(
            move("bucket-weight"),
            STEPS,
            step ->
                assertThat(step.k < 250 || Math.abs(step.y[0] - 15.5) <= 0.02 * 15.5).isTrue()));
  }

  /** After the smallest push the paper's problem has a plan, which rides the edge. */
  @ParameterizedTest
  @ValueSource(doubles = {80, 150, -400, 15_000})
  void pushedPendulumKeepsAReserveAndStaysUp(double push) {
    Problem problem =
        move("pushed-pendulum").overridden("scenario.push=[{step=30, x=[" + push + ",0,0,0]}]");
    CompiledController compiled = Design.of(problem).compile();
    for (int seed = 0; seed < 40; seed++) {
      Problem seeded = problem.overridden("scenario.seed=" + seed);
      Simulator.run(
          seeded,
          Policy.rollout(seeded, compiled),
          280,
          step -> assertThat(step.x[1]).isBetween(-1.0, 1.0));
    }
  }

  /**
   * A run's cost as a multiple of the least.
   *
   * @param total with the periodic controller's cost from its end on
   * @param ofMove with the least cost from where the paper's problem takes over
   */
  private record Ratios(double total, double ofMove) {}

  private static Ratios ratios(Problem problem) {
    List<double[]> starts = new ArrayList<>();
    List<Double> costs = new ArrayList<>();
    double[] held = problem.initial().w().clone();
    double[] cost = {0};
    Tally tally =
        Examples.rollout(
            problem,
            STEPS + 1,
            step -> {
              starts.add(new State(0, 0, step.x, held).z());
              costs.add(cost[0]);
              cost[0] += step.stageCost;
              System.arraycopy(step.u, 0, held, 0, held.length);
            });
    int handOver = (int) Math.min(STEPS, keepingAll(tally).laggingSteps());
    double least = WholeRun.leastCost(problem, starts.get(0), STEPS);
    return new Ratios(
        (costs.get(STEPS) + WholeRun.leastCost(problem, starts.get(STEPS), problem.basePeriod()))
            / least,
        (costs.get(handOver) + WholeRun.leastCost(problem, starts.get(handOver), STEPS)) / least);
  }

  /**
   * Where the paper's problem has a plan, that is the decision. With several inputs it can be a
   * dear one, as it must reach a small terminal set in time, and no move can change that.
   */
  @Test
  void randomMovesCostLittleMoreThanAPlanOverTheWholeRun() {
    List<Ratios> all =
        RandomProblem.seeds().parallel().mapToObj(seed -> ratios(RandomMove.of(seed))).toList();
    double[] totals = all.stream().mapToDouble(Ratios::total).sorted().toArray();
    double worstMove =
        all.stream().mapToDouble(Ratios::ofMove).filter(Double::isFinite).max().orElseThrow();
    // The figures that docs/method.md quotes.
    System.out.printf(
        "median %.3f, %s over 1.25, worst %.3f, worst move %.3f%n",
        totals[totals.length / 2],
        Arrays.stream(totals).filter(ratio -> ratio > 1.25).count(),
        totals[totals.length - 1],
        worstMove);
    assertThat(totals[totals.length / 2]).isBetween(0.95, 1.05);
    assertThat(totals[totals.length * 97 / 100]).isLessThan(1.25);
    assertThat(worstMove).isLessThan(1.25);
  }
}
