package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.Controller;
import dev.retc.internal.design.Design;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Tally;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Observers, setpoints, rate limits and keep-alives. */
@Tag("slow")
class RealPlantsTest {
  private static final String MASSES = "two-mass-spring-constrained";
  private static final String POSITIONS = "plant.C=[[1,0,0,0],[0,1,0,0]]";

  private static double[] finalState(Problem problem, int steps) {
    double[][] last = new double[1][];
    Examples.rollout(problem, steps, step -> last[0] = step.x.clone());
    return last[0];
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scenario.delay=0",
        "scenario.delay=1",
        "scenario.B=[0,0,1.2,0]",
        "scenario.loss=0.1"
      })
  void positionsAloneFollowAStepUnderLoadWithNoOffset(String trouble) {
    Problem problem =
        Examples.problem(
            MASSES,
            POSITIONS,
            trouble,
            "scenario.setpoint=[{step=20, y=[1,1]}]",
            "scenario.load=[{step=100, u=[2]}]");
    assertThat(finalState(problem.overridden("observer.offset_free=true"), 800))
        .containsExactly(new double[] {1, 1, 0, 0}, within(1e-6));
    assertThat(Math.abs(finalState(problem, 800)[0] - 1)).isGreaterThan(0.1);
  }

  @Test
  void observerConvergesAcrossMissingSamples() {
    Design design = Design.of(Examples.problem(MASSES, POSITIONS));
    Controller controller = design.compile().newController();
    double[] z = {0.5, -0.2, 1, 0, 0};
    double[] before = z;
    for (int k = 0; k < 100; k++) {
      z[4] =
          (k % 3 == 1 ? controller.stepUnmeasured() : controller.step(new double[] {z[0], z[1]}))
              .input(0);
      before = z;
      z = Matrices.apply(design.plant().held(), z);
    }
    for (int i = 0; i < 4; i++) {
      assertThat(controller.estimate(i)).isCloseTo(before[i], within(1e-9));
    }
    assertThat(before[0]).isCloseTo(0, within(1e-3));
  }

  @Test
  void setpointIsTheShiftedProblemAndCostsDeviations() {
    Problem shifted =
        Examples.problem(
            "two-mass-spring", "initial.x=[4,3,1,0]", "scenario.setpoint=[{step=0, y=[3,3,0,0]}]");
    assertThat(Examples.rollout(shifted, 501).cost()).isCloseTo(1847.18904311811, within(1e-6));
    assertThat(Setpoints.warnings(shifted)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"[5,5,0,0] | 1.98", "[1,0,0,3] | 0.5", "[-1e9,-1e9,0,0] | -1.98"})
  void unreachableSetpointGivesTheNearestAndAWarning(String wanted, double nearest) {
    Problem problem = Examples.problem(MASSES, "scenario.setpoint=[{step=30, y=" + wanted + "}]");
    assertThat(finalState(problem, 600))
        .containsExactly(new double[] {nearest, nearest, 0, 0}, within(1e-5));
    assertThat(Setpoints.warnings(problem))
        .singleElement()
        .asString()
        .contains("unreachable", "[" + nearest + ", " + nearest + ", 0, 0]");
  }

  @Test
  void loadThatEatsTheInputRangeMovesTheTarget() {
    Problem problem =
        Examples.problem(
            "rc-circuit",
            "observer.offset_free=true",
            "scenario.setpoint=[{step=0, y=[2,2]}]",
            "scenario.load=[{step=0, u=[-1]}]");
    assertThat(finalState(problem, 3000)[1]).isCloseTo(0.99 * 2.49 - 1, within(2e-3));
  }

  @Test
  void spareInputsGoToTheCheapestSteadyState() {
    Problem problem =
        Examples.parse(
            """
            plant = {time = "discrete", A = 0.5, B = [[1, 1]], C = 1}
            cost = {Q = 1, R = [1, 3]}
            bucket = {rate = 1, cost = 2, size = 4}
            controller.horizon = 2
            """);
    Controller controller = Design.of(problem).compile().newController();
    controller.setSetpoint(new double[] {8});
    assertThat(new double[] {controller.targetInput(0), controller.targetInput(1)})
        .containsExactly(new double[] {3, 1}, within(1e-9));
    controller = Design.of(problem.overridden("constraints.u_max=[2,5]")).compile().newController();
    controller.setSetpoint(new double[] {8});
    assertThat(controller.targetOutput(0)).isCloseTo(8, within(1e-6));
    assertThat(controller.targetInput(0)).isCloseTo(1.98, within(1e-6));
  }

  @Test
  void savedTokensAreSpentInABurstAndBeatThePeriodicController() {
    Problem problem = Examples.problem("burst");
    List<Long> tokens = new ArrayList<>();
    Tally tally = Examples.rollout(problem, 300, step -> tokens.add(step.tokens));
    assertThat(List.of(tokens.get(0), tokens.get(28))).containsExactly(9L, 44L);
    assertThat(tally.pattern().substring(28, 31)).isEqualTo("|||");
    assertThat(tokens.get(299)).isGreaterThanOrEqualTo(44 - 8 * 2);
    assertThat(tally.cost())
        .isLessThan(0.5 * Simulator.run(problem, new Baselines(problem).periodic(), 300).cost());
  }

  @Test
  void sameSeedGivesTheSameRunAndALostUpdateCostsItsTokens() {
    Problem noisy =
        Examples.problem(
            MASSES, "scenario.loss=0.3", "scenario.process_noise=1e-3", "scenario.seed=4");
    assertThat(Examples.rollout(noisy, 200).cost())
        .isEqualTo(Examples.rollout(noisy, 200).cost())
        .isNotEqualTo(Examples.rollout(noisy.overridden("scenario.seed=5"), 200).cost());
    Tally deaf =
        Examples.rollout(
            Examples.problem(MASSES, "scenario.loss=1"),
            120,
            step -> assertThat(step.u).containsExactly(0));
    assertThat(deaf.transmissions()).isBetween(1L, (22L + 120) / 6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "two-mass-spring | plant.C=[[0,0,1,0]] | not detectable",
        "two-mass-spring | plant.C=[[1,0,0,0]] observer.process_noise=0 | observer.process_noise does not excite",
        "rc-circuit | plant.A=[[-1,0],[1,-1]] plant.C=[[1,-1]] hardware.input=[{channel='A0',gain=1}] observer.offset_free=true | cannot tell a constant load",
        "dc-motor | scenario.setpoint=[{step=1,y=[1,2]}] | scenario.setpoint[1].y has 2 numbers; it needs 1, one for each row of plant.C",
        "dc-motor | scenario.push=[{stpe=1,x=[1,2]}] | did you mean step?",
        "dc-motor | scenario.loss=10 | write 0.1 for 10 %",
        "dc-motor | constraints.du_max=0 | make every entry positive",
        "dc-motor | controller.keep_alive=2 | from 3 to"
      })
  void refusesWithTheCause(String example, String overrides, String cause) {
    assertThatThrownBy(() -> Design.of(Examples.problem(example, overrides.split(" "))).compile())
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(cause);
  }
}
