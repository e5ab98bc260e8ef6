package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Status;
import dev.retc.internal.design.Design;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class RecoveryTest {
  /** Whether each example also runs with the kind of recovery that is not its default. */
  private static final boolean BOTH_KINDS = Boolean.getBoolean("retc.bothRecoveries");

  private static final int PUSH_AT = 30;
  private static final int STEPS = 140;

  /** Within its limits, no example comes back from such a cost. */
  private static final double RUN_AWAY = 1e10;

  private final AtomicInteger pushedOut = new AtomicInteger();

  /**
   * Each push leaves the region where the paper's problem has a plan, if there is one. The runs
   * that are lost are those of docs/real-plants.md. They hang on rounding, so each figure has some
   * room.
   */
  @ParameterizedTest
  @CsvSource({
    "two-mass-spring, 1e-4, 0, 5, bounds, 0, 0",
    "two-mass-spring-constrained, 1e-4, 2, 12, bounds, 6, 0",
    "batch-reactor, 1e-4, 0, 5, stability, 0, 0",
    "batch-reactor-constrained, 1e-5, 1, 4, stability, 2, 1",
    "aircraft, 1e-8, 3, 6, stability, 22, 13",
    "quadcopter, 1e-6, 0, 0.8, bounds, 2, 5",
    "servo, 1e-8, 0, 0.3, bounds, 0, 0",
    "burst, 1e-4, 0, 5, bounds, 0, 0",
    "dc-motor, 1e-8, 1, 60, bounds, 0, 0",
    "inverted-pendulum, 1e-8, 2, 1.15, stability, 144, 10",
    "rc-circuit, 1e-6, 1, 6, bounds, 0, 0",
    "rotary-pendulum, 1e-12, 0, 150, stability, 142, 142"
  })
  void twoHundredRoughRunsKeepTheHardLimitsAndReturnToOptimal(
      String name,
      double noise,
      int pushed,
      double size,
      String byDefault,
      int withBounds,
      int withStability) {
    Problem base =
        Examples.problem(
            name,
            "scenario.loss=0.1",
            "scenario.process_noise=" + noise,
            "scenario.measurement_noise=" + noise,
            "controller.expected_noise=auto",
            "initial.recover=true");
    Problem forBounds =
        byDefault.equals("bounds") ? base : base.overridden("controller.recovery=bounds");
    Problem stable =
        byDefault.equals("stability") ? base : base.overridden("controller.recovery=stability");
    int room = withBounds + withStability == 0 ? 0 : 4;
    if (BOTH_KINDS || byDefault.equals("bounds")) {
      int count = lostRuns(forBounds, pushed, size).size();
      System.out.printf("%s: lost %s with bounds first%n", name, count);
      assertThat(count).isCloseTo(withBounds, within(room + withBounds / 20));
    }
    if (!BOTH_KINDS && byDefault.equals("bounds")) {
      return;
    }
    List<Problem> lost = lostRuns(stable, pushed, size);
    System.out.printf("%s: lost %s with stability first%n", name, lost.size());
    assertThat(lost.size()).isCloseTo(withStability, within(room + withStability / 20));

    // An unstable plant can run beyond its inputs' reach. That must be the only reason.
    // With no limits a lost update can throw it kilometres, and a move back counts as a return.
    String[] noLimits = {
      "constraints.u_min=-inf", "constraints.u_max=inf", "constraints.du_max=inf"
    };
    CompiledController unlimited = Design.of(stable.overridden(noLimits)).compile();
    assertThat(
            lost.parallelStream()
                .map(
                    problem ->
                        run(problem.overridden(noLimits), unlimited, 4 * STEPS, Double.MAX_VALUE))
                .filter(statuses -> !endsIn("optimal", statuses) && !endsIn("moving", statuses)))
        .isEmpty();
    assertThat(pushedOut.get())
        .isGreaterThanOrEqualTo(base.constraints().inputs().isEmpty() ? 0 : 180);
  }

  private List<Problem> lostRuns(Problem base, int pushed, double size) {
    CompiledController compiled = Design.of(base).compile();
    pushedOut.set(0);
    return IntStream.range(0, 200)
        .parallel()
        .mapToObj(seed -> rough(base, seed, pushed, size))
        .filter(problem -> isLost(problem, compiled))
        .toList();
  }

  private static Problem rough(Problem base, int seed, int pushed, double size) {
    double[] push = new double[base.states()];
    push[pushed] = size * (seed % 2 == 0 ? 1 : -1) * (1 + seed / 1000.0);
    return base.overridden(
        "scenario.seed=" + seed,
        "scenario.push=[{step=" + PUSH_AT + ", x=" + Arrays.toString(push) + "}]");
  }

  private boolean isLost(Problem problem, CompiledController compiled) {
    List<String> statuses = run(problem, compiled, STEPS, RUN_AWAY);
    pushedOut.addAndGet(
        Math.max(statuses.lastIndexOf("relaxed"), statuses.lastIndexOf("moving")) >= PUSH_AT
            ? 1
            : 0);
    return !endsIn("optimal", statuses)
        && !endsIn("optimal", run(problem, compiled, 2 * STEPS, RUN_AWAY));
  }

  private List<String> run(
      Problem problem, CompiledController compiled, int steps, double mostCost) {
    List<String> statuses = new ArrayList<>();
    Tally tally =
        Simulator.runWhile(
            problem,
            Policy.rollout(problem, compiled),
            steps,
            step -> {
              assertThat(step.stageCost).isNotNaN();
              statuses.add(
                  step.status == StepStatus.OPTIMAL && step.lags()
                      ? "moving"
                      : step.status.toString());
            },
            soFar -> soFar.cost() < mostCost);
    assertThat(tally.inputViolations()).isZero();
    assertThat(tally.keepsBucket()).isTrue();
    assertThat(tally.statuses().keySet())
        .isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE, StepStatus.RELAXED);
    statuses.addAll(Collections.nCopies(steps - statuses.size(), "lost"));
    return statuses;
  }

  private static boolean endsIn(String status, List<String> statuses) {
    return statuses.lastIndexOf(status) >= statuses.size() - 20;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 50, 200, 1000})
  void recoveryKeepsToTheWorkLimitAndStillGetsBack(long limit) {
    Problem problem =
        Examples.problem(
            "two-mass-spring-constrained",
            "controller.work_limit=" + limit,
            "scenario.push=[{step=20, x=[0,0,12,0]}]");
    CompiledController compiled = Design.of(problem).compile();
    List<String> statuses = new ArrayList<>();
    Tally tally =
        Simulator.run(
            problem,
            Policy.rollout(problem, compiled),
            300,
            step -> {
              statuses.add(step.status.toString());
            });
    assertThat(statuses.get(20)).isEqualTo("relaxed");
    assertThat(statuses.subList(200, 300)).doesNotContain("relaxed");
    assertThat(tally.inputViolations()).isZero();
    Controller controller = compiled.newController();
    assertThat(Examples.states("two-mass-spring-constrained"))
        .allMatch(state -> state.recoverWith(controller).work() <= limit);
  }

  @Test
  void pushPastOneBoundLoosensNoOtherAndIsNamed() {
    Problem problem =
        ProblemReader.read(Examples.resource("cases/move-speed-limit.toml"))
            .overridden("constraints.x_max=[1.5,1]", "scenario.push=[{step=100, x=[2,0]}]");
    Tally tally = Examples.rollout(problem, 400);
    assertThat(tally.breaches())
        .singleElement()
        .satisfies(
            breach ->
                assertThat(breach.describe(problem, true))
                    .contains(
                        "constraints.x_max (entry 1)", "by up to 1.7.", "the push at step 100"));
    // At the speed limit, the 1.7 rad take 85 steps.
    assertThat(tally.violations()).isBetween(85L, 92L);
  }

  @Test
  void refusalNamesAHorizonThatStartsOrSaysThatNoneDoes() {
    Problem problem =
        Examples.problem(
            "two-mass-spring-constrained",
            "controller.variant=2",
            "controller.horizon=1",
            "initial.x=[1.75,-1.3,0,0]",
            "constraints.x_min=[-2,-2,-9,-9]",
            "constraints.x_max=[2,2,9,9]");
    String advice =
        catchThrowableOfType(JobFailed.class, () -> Examples.rollout(problem, 1)).getMessage();
    int horizon = Integer.parseInt(advice.replaceAll(".*controller.horizon = (\\d+).*", "$1"));
    assertThat(Examples.rollout(problem.overridden("controller.horizon=" + horizon), 99).statuses())
        .containsOnlyKeys(StepStatus.OPTIMAL);
    assertThatThrownBy(
            () -> Examples.rollout(problem.overridden("controller.horizon=" + (horizon - 1)), 1))
        .isInstanceOf(JobFailed.class);

    Problem beyondItsInput = Examples.problem("rotary-pendulum", "initial.x=[0,30,0,0]");
    assertThatThrownBy(() -> Examples.rollout(beyondItsInput, 1))
        .hasMessageContaining("No horizon up to");
  }

  @Test
  void solveStaysExactAndTheStartIsRefusedUnlessAsked() {
    Problem problem = Examples.problem("two-mass-spring-constrained", "initial.x=[3,3,0,0]");
    Controller controller = Design.of(problem).compile().newController();
    State start = problem.initial();
    assertThat(start.solveWith(controller).status()).isEqualTo(Status.INFEASIBLE);
    assertThat(start.recoverWith(controller).status()).isEqualTo(Status.RELAXED);
    assertThat(controller.step(start.x()).status()).isEqualTo(Status.INFEASIBLE);
    assertThat(controller.step(start.x()).status()).isEqualTo(Status.INFEASIBLE);
    assertThat(Examples.rollout(problem.overridden("initial.recover=true"), 100).statuses())
        .containsOnlyKeys(StepStatus.RELAXED, StepStatus.OPTIMAL);
  }
}
