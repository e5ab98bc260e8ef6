package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.internal.design.Design;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.sim.World;
import dev.retc.internal.study.Rivals;
import dev.retc.internal.study.Trial;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class NoiseTest {
  private static final int LONG_RUN = 100_000;

  private static Problem plant(String name, String... overrides) {
    return ProblemReader.read(Examples.resource("noise/" + name + ".toml")).overridden(overrides);
  }

  private static double periodicCost(Problem problem, int steps) {
    return Simulator.run(problem, new Baselines(problem).periodic(), steps).cost();
  }

  /**
   * The shares are those of an independent implementation, plus 0.02 under noise and 0.04 under
   * shocks.
   */
  @ParameterizedTest
  @CsvSource({
    "motor, 1, 0.706", "motor, 0.02, 0.593",
    "reactor, 1, 0.767", "reactor, 0.02, 0.585",
    "rotary, 1, 0.723", "rotary, 0.02, 0.432",
    "aircraft, 1, 0.831", "aircraft, 0.02, 0.735",
    "cart, 1, 0.924", "cart, 0.02, 0.891",
    "two-mass, 1, 0.651", "two-mass, 0.02, 0.545"
  })
  void savesItsShareOfThePeriodicCostAndBeatsTheBestGatedTrigger(
      String name, double chance, double share) {
    Problem problem = plant(name, "scenario.shock_chance=" + chance);
    Baselines baselines = new Baselines(problem);
    double gate =
        Rivals.bestGate(
            problem, baselines, new Trial(Integer.getInteger("retc.gateSteps", 10_000), 1));
    double gated = Simulator.run(problem, baselines.gated(gate), LONG_RUN).cost();
    double baseline = periodicCost(problem, LONG_RUN);

    Tally rollout = Examples.rollout(problem, LONG_RUN);

    // The figures that docs/real-plants.md quotes.
    System.out.printf(
        "%s, shock chance %s: without the term %.3f, gated %.3f, with it %.3f%n",
        name,
        chance,
        Examples.rollout(problem.withoutExpectedNoise(), LONG_RUN).cost() / baseline,
        gated / baseline,
        rollout.cost() / baseline);
    assertThat(rollout.keepsBucket()).isTrue();
    assertThat(rollout.cost()).isLessThan(share * baseline).isLessThan(gated);
  }

  /** Horizon 48 has 3.9e9 schedules, and so a shortened term. */
  @Test
  void longHorizonHasSmallTablesAndStillPlansForNoise() {
    Problem problem = plant("two-mass", "scenario.shock_chance=1");
    Problem far = problem.overridden("controller.horizon=48");
    assertThat(Design.of(far).compile().tableBytes()).isLessThan(100 << 20);
    assertThat(Examples.rollout(far, 1500).cost())
        .isLessThan(1.02 * Examples.rollout(problem, 1500).cost())
        .isLessThan(0.95 * Examples.rollout(problem.withoutExpectedNoise(), 1500).cost());
  }

  /** Dynamic programming on a grid gives 0.614 for the best policy that keeps the bucket. */
  @Test
  void scalarPlantIsCloseToTheBestPolicy() {
    Problem problem = plant("scalar");
    assertThat(Examples.rollout(problem, 4 * LONG_RUN).cost() / periodicCost(problem, 4 * LONG_RUN))
        .isBetween(0.6, 0.64);
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void meanCostIsAtMostThePeriodicControllers(int seed) {
    Problem problem =
        new RandomProblem(seed)
            .unconstrained()
            .overridden(
                "scenario.process_noise=1",
                "controller.expected_noise=auto",
                "controller.bucket_weight=0");
    // Where the two differ at all, a finite run has about this much luck in it.
    assertThat(Examples.rollout(problem, 10_000).cost())
        .isLessThan(1.005 * periodicCost(problem, 10_000));
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void termCostsNoFeasibilityUnderKeepAlivesAndWorkLimits(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem = source.constrained();
    int keepAlive = problem.basePeriod() + seed % 4;
    problem =
        problem.overridden(
            "controller.expected_noise=0.01",
            "controller.keep_alive=" + keepAlive,
            "controller.work_limit=" + (1 << seed % 14));

    Tally tally = Examples.rollout(source.startingAtTheEdge(problem), 300);

    assertThat(tally.statuses().keySet()).isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
    assertThat(tally.violations()).isZero();
    assertThat(tally.keepsBucket()).isTrue();
    assertThat(tally.pattern()).doesNotContain(".".repeat(keepAlive));
  }

  @Test
  void shocksAreRareAndHaveTheCovarianceOfTheNoise() {
    Problem problem = plant("scalar", "plant.A=0", "scenario.shock_chance=0.02");
    World world = new World(problem);
    double[] draws = new double[4 * LONG_RUN];
    for (int k = 0; k < draws.length; k++) {
      world.advance(new double[1]);
      draws[k] = world.x[0];
    }
    assertThat(Arrays.stream(draws).filter(x -> x != 0).count())
        .isCloseTo(8000L, withinPercentage(4));
    assertThat(Arrays.stream(draws).map(x -> x * x).average().orElseThrow())
        .isCloseTo(1, withinPercentage(6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "controller.expected_noise=atuo | write \"auto\" or numbers",
        "controller.expected_noise=[1,2,3] | a list of 2",
        "controller.expected_noise=-1 | not positive semi-definite",
        "scenario.shock_chance=2 | write 0.1 for 10 %",
        "scenario.shock_chance=0 | a share above 0",
        "controller.periodic=true controller.horizon=10 | multiple of the base period M = 3"
      })
  void refusesWithTheCause(String overrides, String cause) {
    assertThatThrownBy(() -> plant("motor", overrides.split(" ")))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(cause);
  }
}
