package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.Status;
import dev.retc.internal.design.Design;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WorkLimitTest {
  @ParameterizedTest
  @CsvSource({
    "two-mass-spring-constrained,12",
    "two-mass-spring-constrained,20",
    "batch-reactor-constrained,8"
  })
  void cutShortAnswersKeepTheLimitAndTellTheTruth(String name, int horizon) {
    Controller controller =
        Design.of(Examples.problem(name, "controller.horizon=" + horizon))
            .compile()
            .newController();
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (State state : Examples.states(name)) {
      controller.setWorkLimit(Long.MAX_VALUE);
      double optimum = state.solveWith(controller).cost();
      for (long limit = 1; limit < 30_000; limit = limit * 3 / 2 + 1) {
        controller.setWorkLimit(limit);
        Decision decision = state.solveWith(controller);
        seen.add(decision.status());
        assertThat(decision.work()).isLessThanOrEqualTo(limit);
        assertThat(decision.cost()).isGreaterThanOrEqualTo(optimum * (1 - 1e-9));
        if (decision.status().hasPlan()) {
          assertThat(decision.cost() - decision.gap()).isLessThanOrEqualTo(optimum * (1 + 1e-9));
        } else if (decision.status() == Status.INFEASIBLE) {
          assertThat(optimum).isInfinite();
        }
      }
    }
    assertThat(seen)
        .containsExactly(Status.OPTIMAL, Status.FEASIBLE, Status.INFEASIBLE, Status.UNKNOWN);
  }

  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void costToGoFallsByTheStageCostAtAnyLimit(String name) {
    Design design = Design.of(Examples.problem(name, "controller.bucket_weight=0"));
    Problem problem = design.problem();
    for (long limit : new long[] {1, 30, 100, 300, 1000}) {
      Controller controller = design.retuned(Keys.WORK_LIMIT.is(limit)).compile().newController();
      controller.reset(0, problem.initial().tokens(), problem.initial().w());
      double[] x = problem.initial().x();
      double promised = Double.POSITIVE_INFINITY;
      for (int k = 0; k < 100; k++) {
        Decision decision = controller.step(x);
        assertThat(decision.cost())
            .as("limit %d, step %d", limit, k)
            .isFinite()
            .isLessThanOrEqualTo(promised);
        assertThat(k == 0 || decision.work() <= limit).isTrue();
        double[] u = IntStream.range(0, problem.inputs()).mapToDouble(decision::input).toArray();
        double[] z = new State(k, 0, x, u).z();
        promised = decision.cost() * (1 + 1e-6) - Matrices.form(problem.cost().weight(), z);
        x = Arrays.copyOf(Matrices.apply(design.plant().held(), z), x.length);
      }
    }
  }

  @Test
  void firstDecisionOfALoopIgnoresTheLimit() {
    Problem problem = Examples.problem("two-mass-spring-constrained", "controller.work_limit=1");
    Controller controller = Design.of(problem).compile().newController();
    assertThat(controller.step(problem.initial().x()).status()).isEqualTo(Status.OPTIMAL);
    assertThat(controller.step(problem.initial().x()).work()).isLessThanOrEqualTo(1);
    controller.reset();
    assertThat(controller.step(problem.initial().x()).status()).isEqualTo(Status.OPTIMAL);
  }

  /** The counts are deterministic; each allowance is about a fifth above today's. */
  @ParameterizedTest
  @CsvSource({
    "two-mass-spring-constrained,12,170,1600",
    "two-mass-spring-constrained,16,360,6100",
    "two-mass-spring-constrained,20,1000,18000",
    "two-mass-spring-constrained,24,3000,29000"
  })
  void searchStaysAsLeanAsItIs(String name, int horizon, long median, long worst) {
    Controller controller =
        Design.of(Examples.problem(name, "controller.horizon=" + horizon))
            .compile()
            .newController();
    long[] work =
        Examples.states(name).stream()
            .mapToLong(s -> s.solveWith(controller).work())
            .sorted()
            .toArray();
    assertThat(work[work.length / 2]).isBetween(1L, median);
    assertThat(work[work.length - 1]).isLessThanOrEqualTo(worst);
  }
}
