package dev.retc.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.internal.Examples;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Tally;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class RivalsTest {
  private static final Trial ONCE = new Trial(500, 1).to(Trial.Depth.TOTALS);

  @ParameterizedTest
  @MethodSource("dev.retc.internal.Examples#every")
  void exampleCostsNoMoreThanPeriodicMpcAndNoLessThanEveryStep(String name) {
    Design design = Design.of(Examples.problem(name));
    Rivals rivals = new Rivals(design, ONCE);
    double cost = ONCE.run(() -> design).cost();
    assertThat(cost).isLessThan(1.001 * rivals.periodicMpc().cost());
    assertThat(rivals.everyStep().cost()).isLessThan(1.001 * cost);
  }

  /**
   * Only the first setpoint counts. The trigger is tuned to the very run, and before a second one
   * it could come to rest off target on the side that the next move favours.
   */
  @ParameterizedTest
  @MethodSource("dev.retc.internal.Examples#every")
  void noGatedTriggerThatKeepsTheLimitsIsCheaperOnAnExample(String name) {
    Problem problem = Examples.problem(name);
    List<Scenario.Event> setpoints = problem.scenario().setpoints();
    if (setpoints.size() > 1) {
      problem =
          problem.overridden(
              "scenario.setpoint=[{step=%s, y=%s}]"
                  .formatted(setpoints.get(0).step(), Arrays.toString(setpoints.get(0).value())));
    }
    Design design = Design.of(problem);
    Outcome gated = new Contenders(design, ONCE).gated().outcome();
    double cost = gated.violations() > 0 ? Double.POSITIVE_INFINITY : gated.cost();
    assertThat(cost).isGreaterThan(0.995 * ONCE.run(() -> design).cost());
  }

  @ParameterizedTest
  @ValueSource(strings = {"servo", "aircraft", "two-mass-spring-constrained", "inverted-pendulum"})
  void fairRivalsKeepTheInputLimitsAndTheBucket(String name) {
    Problem problem = Examples.problem(name);
    Design mpc = Rivals.periodicMpc(Design.of(problem), problem.basePeriod());
    Tally periodic =
        Examples.rollout(
            mpc.problem(),
            500,
            step -> assertThat(!step.transmit || step.k % problem.basePeriod() == 0).isTrue());
    Tally gated = Simulator.run(problem, new Baselines(problem).gated(0), 500);
    assertThat(List.of(periodic, gated))
        .allMatch(
            run -> run.inputViolations() == 0 && run.keepsBucket() && run.transmissions() > 20);
  }

  @Test
  void withoutConstraintsPeriodicMpcIsThePeriodicController() {
    Design design = Design.of(Examples.problem("two-mass-spring"));
    assertThat(new Rivals(design, ONCE).periodicMpc().cost())
        .isCloseTo(design.periodicCost(), withinPercentage(1e-7));
  }

  @Test
  void periodicMpcAtTwiceTheRateIsFoundToNeedTwiceTheBandwidth() {
    Problem problem =
        ProblemReader.read(Examples.resource("noise/motor.toml")).overridden("bucket.cost=6");
    Rivals rivals = new Rivals(Design.of(problem), ONCE);
    Saving saving = Saving.of(rivals.periodicMpc(3), rivals);
    assertThat(saving.bandwidthFactor()).isCloseTo(2, within(1e-9));
    assertThat(saving.shareOfPossible()).isBetween(0.4, 0.8);
    assertThat(VerdictText.of(saving, "It"))
        .last()
        .asString()
        .contains("2 times the bandwidth", "every 3 steps, not every 6");
  }

  @Test
  void saysSoWhereBandwidthIsNotTheLimit() {
    Design design = Design.of(Examples.problem("servo"));
    assertThat(VerdictText.of(Saving.of(ONCE.run(() -> design), new Rivals(design, ONCE)), "It"))
        .last()
        .asString()
        .startsWith("Bandwidth is not what limits");
  }
}
