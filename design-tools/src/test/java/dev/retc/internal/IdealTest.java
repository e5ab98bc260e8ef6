package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.sim.Ideal;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.study.Comparison;
import dev.retc.internal.study.Trial;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class IdealTest {
  private static final int STEPS = 600;

  private static double ideal(Problem problem, int period) {
    Tally tally = Ideal.run(problem, STEPS, period);
    assertThat(tally.steps()).isEqualTo(STEPS);
    assertThat(tally.breaches()).isEmpty();
    return tally.cost();
  }

  @ParameterizedTest
  @CsvSource({
    "along-a-bound, 650.5",
    "crane, 33340",
    "lags, 51926",
    "mass, 21917",
    "rate-limit, 188521",
    "stage, 1174640"
  })
  void hasTheStatedCostEveryMStepsAndNoControllerIsBelowIt(String name, double stated) {
    Problem problem = ProblemReader.read(Examples.resource("moves/" + name + ".toml"));
    double periodic = ideal(problem, problem.basePeriod());
    assertThat(periodic)
        .isCloseTo(stated, withinPercentage(0.1))
        .isCloseTo(
            WholeRun.leastCost(problem, problem.initial().z(), STEPS), withinPercentage(1e-3));
    Comparison comparison = Comparison.of(problem, new Trial(STEPS, 1).to(Trial.Depth.TOTALS));
    double least = ideal(problem, 1);
    assertThat(comparison.saving().periodic().asWritten().cost())
        .isGreaterThan((1 - 1e-6) * periodic);
    assertThat(comparison.entries().stream().map(entry -> entry.outcome().asWritten()))
        .filteredOn(outcome -> outcome.violations() == 0)
        .hasSizeGreaterThan(3)
        .allSatisfy(outcome -> assertThat(outcome.cost()).isGreaterThan((1 - 1e-6) * least));
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("retc.seeds", 20));
  }

  /** The dense plan goes on for ever, so it can only stand in where the move is over in time. */
  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithADenseActiveSetPlanOnRandomMoves(int seed) {
    Problem problem = RandomMove.of(seed);
    double ideal = ideal(problem, problem.basePeriod());
    double dense = WholeRun.leastCost(problem, problem.initial().z(), STEPS);
    boolean isOver =
        Ideal.run(problem, STEPS / 2, problem.basePeriod()).cost() > (1 - 1e-4) * ideal;
    assertThat(ideal).isBetween(isOver ? (1 - 1e-4) * dense : 0, (1 + 1e-6) * dense);
  }

  /** Without constraints or a bucket, MPC is optimal and as blind to the future as the ideal. */
  @ParameterizedTest
  @ValueSource(strings = {"scenario.delay=0", "scenario.delay=1", "cost.Rdu=3", "plant.delay=0.25"})
  void equalsUnconstrainedMpcThroughEvents(String key) {
    Problem problem =
        Examples.problem(
            "burst",
            key,
            "bucket.cost=2",
            "controller.bucket_weight=0",
            "initial.x=[1, 0, 0, 0]",
            "scenario.setpoint=[{step=12, y=[1, 1, 0, 0]}, {step=13, y=[-2, -2, 0, 0]}]",
            "scenario.push=[{step=20, x=[0, 0, 4, 0]}]");
    assertThat(ideal(problem, 1))
        .isCloseTo(Examples.rollout(problem, STEPS).cost(), withinPercentage(1e-6));
  }

  /** x⁺ = u + load has its least cost x² + u² at u = −load / 2. */
  @Test
  void knowsTheLoadAndTheTruePlant() {
    Problem problem =
        Examples.parse(
            """
            plant = {time = "discrete", A = 0.5, B = 3}
            cost = {Q = 1, R = 1}
            bucket = {rate = 1, cost = 2, size = 4}
            controller.horizon = 4
            scenario = {A = 0, B = 1, load = {step = 100, u = 2}}
            """);
    assertThat(ideal(problem, 1)).isCloseTo(2.0 * (STEPS - 101), withinPercentage(1e-6));
  }

  @Test
  void saysWhyItHasNoCost() {
    Problem pushed =
        Examples.problem("inverted-pendulum", "scenario.push=[{step=30, x=[0, 0, 0, 40]}]");
    assertThatThrownBy(() -> Ideal.run(pushed, 100, 1))
        .hasMessageContaining("from step 31 on, no plan");
    assertThatThrownBy(() -> Ideal.run(pushed, 10_000_000, 1)).hasMessageContaining("too long");
  }
}
