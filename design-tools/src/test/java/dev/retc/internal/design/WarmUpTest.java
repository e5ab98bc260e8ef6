package dev.retc.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.Status;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarmUpTest {
  private static final Path ROOT = Path.of(System.getProperty("retc.root", ".."));

  @ParameterizedTest
  @ValueSource(strings = {"dc-motor", "heater"})
  void warmUpLeavesTheLoopAsItWas(String example) {
    Problem problem = ProblemReader.read(ROOT.resolve("examples/" + example + ".toml"));
    CompiledController compiled = Design.of(problem).compile();
    Controller warmed = compiled.newController();
    Controller twin = compiled.newController();
    double[] y = problem.outputsAt(problem.initial().x());
    for (int k = 0; k < 30; k++) {
      if (k == 7) {
        warmed.warmUp();
      }
      y[0] += 0.01;
      Decision expected = twin.step(y);
      Decision actual = warmed.step(y);
      assertThat(List.of(actual.input(0), actual.cost(), actual.work(), warmed.tokens()))
          .isEqualTo(List.of(expected.input(0), expected.cost(), expected.work(), twin.tokens()));
    }
  }

  @Test
  void timeLimitOfNothingStillKeepsTheGuarantees() {
    Problem problem = ProblemReader.read(ROOT.resolve("examples/two-mass-spring-constrained.toml"));
    Controller controller = Design.of(problem).compile().newController();
    controller.setTimeLimit(0);
    double[] x = problem.initial().x();
    Decision decision = controller.step(x);
    assertThat(decision.status()).isEqualTo(Status.OPTIMAL);
    for (int k = 1; k < 50; k++) {
      double cost = decision.cost();
      x =
          Sampled.of(problem)
              .next(
                  new State(0, 0, x, new double[] {decision.input(0)}).z(),
                  problem.operatingPoint());
      assertThat(controller.step(x).wasCutShort()).isTrue();
      assertThat(decision.status()).isEqualTo(Status.FEASIBLE);
      assertThat(decision.cost()).isLessThan(cost);
    }
  }
}
