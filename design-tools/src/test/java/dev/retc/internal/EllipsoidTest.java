package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.design.Design;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class EllipsoidTest {
  private static final String ROUND = "terminal.set=ellipsoid";

  private static void assertKeepsEverything(Tally tally) {
    assertThat(tally.statuses().keySet()).isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
    assertThat(tally.breaches()).isEmpty();
    assertThat(tally.keepsBucket()).isTrue();
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void loopFromTheEdgeKeepsAllConstraintsAndItsFirstPlansCost(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem =
        source.startingAtTheEdge(
            source.constrained().overridden(ROUND, "controller.bucket_weight=0"));
    Tally tally = Examples.rollout(problem, 200);
    assertKeepsEverything(tally);
    assertThat(tally.cost())
        .isLessThanOrEqualTo(
            problem.initial().solveWith(Design.of(problem).compile().newController()).cost()
                * (1 + 1e-6));
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void movesKeepAllConstraintsAndArrive(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem =
        source
            .withSetpoints(source.withRealities(source.constrained(), seed), 60)
            .withoutExpectedNoise()
            .overridden(ROUND);
    boolean[] lags = {true};
    assertKeepsEverything(
        Simulator.runWhile(
            problem,
            Policy.rollout(problem, Design.of(problem).compile()),
            50_000,
            step -> lags[0] = step.lags(),
            soFar -> soFar.steps() < 100 || lags[0]));
    assertThat(lags[0]).isFalse();
  }

  @Test
  void farStartFindsAnotherSteadyState() {
    Tally tally =
        Examples.rollout(
            ProblemReader.read(Examples.resource("cases/move-speed-limit.toml"))
                .overridden(ROUND, "initial.x=[-3,0.9]"),
            900);
    assertKeepsEverything(tally);
    assertThat(tally.lag())
        .hasValueSatisfying(lag -> assertThat(lag).contains("from step 0 to step"));
  }

  @Test
  void startWithNoPlanIsExplainedInVariant2() {
    Problem problem =
        Examples.problem(
            "two-mass-spring-constrained",
            ROUND,
            "controller.variant=2",
            "controller.horizon=6",
            "initial.x=[1.9,-1.9,0,0]");
    assertThatThrownBy(() -> Examples.rollout(problem, 1))
        .isInstanceOf(JobFailed.class)
        .hasMessageContaining("is the cause");
  }

  /**
   * Most of its states are hardly within the input's reach, and it is too large for a gentle tail.
   */
  @Test
  void chainOfTwentyMassesMovesToASetpointOnItsInputLimit() {
    Problem problem =
        ProblemReader.read(Examples.resource("cases/large-20-masses.toml"))
            .overridden(ROUND, "scenario.setpoint=[{step=3, y=[2" + ",nan".repeat(39) + "]}]");
    Tally tally = Examples.rollout(problem, 100);
    assertThat(tally.statuses()).containsOnlyKeys(StepStatus.OPTIMAL);
    assertThat(tally.breaches()).isEmpty();
    assertThat(tally.cost()).isLessThan(110);
  }

  @Test
  void chainOfFiftyMassesRunsWithinItsLimits() {
    assertKeepsEverything(
        Examples.rollout(
            ProblemReader.read(Examples.resource("cases/large-50-masses.toml")).overridden(ROUND),
            100));
  }
}
