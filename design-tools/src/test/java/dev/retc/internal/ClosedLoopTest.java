package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClosedLoopTest {
  static Stream<Named<JsonNode>> runs() throws IOException {
    return new ObjectMapper()
        .readTree(Examples.expected("closed-loop.json").toFile())
        .valueStream()
        .map(run -> Named.of(run.get("problem").asText() + " " + run.path("set"), run));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void reproducesTheReferenceRun(JsonNode run) {
    Problem problem =
        Examples.problem(
            run.get("problem").asText(),
            run.path("set")
                .propertyStream()
                .map(e -> e.getKey() + "=" + e.getValue())
                .toArray(String[]::new));
    Policy policy =
        switch (run.path("controller").asText("rollout")) {
          case "periodic" -> new Baselines(problem).periodic();
          case "event" -> new Baselines(problem).eventTriggered(run.get("threshold").asDouble());
          default -> Policy.rollout(problem, Design.of(problem).compile());
        };
    List<Long> tokens = new ArrayList<>();
    Tally tally =
        Simulator.run(problem, policy, run.get("steps").asInt(), step -> tokens.add(step.tokens));

    double cost = run.get("cost").asDouble();
    assertThat(tally.cost()).isCloseTo(cost, within(1e-8 * cost));
    if (run.has("tokens")) {
      assertThat(tokens)
          .startsWith(run.get("tokens").valueStream().map(JsonNode::asLong).toArray(Long[]::new));
    }
    if (run.has("transmissions")) {
      assertThat(tally.transmissions()).isEqualTo(run.get("transmissions").asLong());
    }
  }

  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void staysOptimalAndWithinAllLimitsFor1000Steps(String name) {
    Tally tally = Examples.rollout(Examples.problem(name), 1000);
    assertThat(tally.statuses()).containsExactly(entry(StepStatus.OPTIMAL, 1000L));
    assertThat(tally.violations()).isZero();
    assertThat(tally.keepsBucket()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"batch-reactor", "batch-reactor-constrained", "rotary-pendulum"})
  void staysOptimalWhileTheStateDecaysThroughTheSubnormalNumbers(String name) {
    double[] last = {1};
    Tally tally = Examples.rollout(Examples.problem(name), 20_000, step -> last[0] = step.x[0]);
    assertThat(tally.statuses()).containsOnlyKeys(StepStatus.OPTIMAL);
    assertThat(Math.abs(last[0])).isLessThan(1e-310);
  }

  @ParameterizedTest
  @ValueSource(strings = {"two-mass-spring-constrained", "servo", "quadcopter"})
  void multiStepFormMatchesSolvingAtEveryStep(String name) {
    Tally every = Examples.rollout(Examples.problem(name), 120);
    Tally multi = Examples.rollout(Examples.problem(name, "controller.multi_step=true"), 120);
    assertThat(multi.cost()).isCloseTo(every.cost(), within(1e-9 * every.cost()));
    assertThat(multi.violations()).isZero();
    assertThat(multi.keepsBucket()).isTrue();
  }
}
