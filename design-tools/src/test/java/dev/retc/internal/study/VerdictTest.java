package dev.retc.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.internal.Examples;
import dev.retc.internal.design.Design;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class VerdictTest {
  private static final Trial ONCE = new Trial(500, 1).to(Trial.Depth.TOTALS);

  private static Saving saving(Problem problem, Trial trial) {
    Design design = Design.of(problem);
    return Saving.of(trial.run(() -> design), new Rivals(design, trial));
  }

  /** Moves the events in the problem's text, as a user would. */
  private static Problem later(Problem problem, int steps) {
    return Examples.parse(
        Pattern.compile("step = (\\d+)")
            .matcher(problem.settings().toToml())
            .replaceAll(match -> "step = " + (Integer.parseInt(match.group(1)) + steps)));
  }

  /** An example with no event gets a push, since there would be nothing to move. */
  @ParameterizedTest
  @MethodSource("dev.retc.internal.Examples#every")
  void movingTheEventsChangesNoSavingByMoreThanOnePoint(String name) {
    Problem example = Examples.problem(name);
    double[] push = example.initial().scaled(0.1).x();
    Problem problem =
        example.scenario().hasEvents()
            ? example
            : example.overridden("scenario.push=[{step=200, x=" + Arrays.toString(push) + "}]");
    Design design = Design.of(problem);
    DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
    for (int steps = 0; steps < problem.basePeriod(); steps++) {
      Design moved = design.retuned(later(problem, steps));
      shares.accept(new Gain(ONCE.run(() -> moved), new Rivals(moved, ONCE).periodicMpc()).share());
    }
    assertThat(shares.getMax() - shares.getMin()).as("%s", shares).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 6})
  void rivalsCostIsTheMeanOfPlainRunsWithTheEventsMoved(int step) {
    Problem problem = Examples.problem("heater", "scenario.setpoint=[{step=" + step + ", y=60}]");
    double[] costs =
        IntStream.range(0, 4)
            .mapToDouble(
                by -> Examples.rollout(later(problem, by).with(Keys.PERIODIC.is(true)), 500).cost())
            .toArray();
    Saving saving = saving(problem, ONCE);
    assertThat(saving.periodic().costByPhase()).containsExactly(costs, within(1e-6));
    assertThat(saving.periodic().cost())
        .isCloseTo(Arrays.stream(costs).sum() / 4, withinPercentage(1e-9));
    assertThat(String.join(" ", VerdictText.of(saving, "It")))
        .contains("each of 4 phases, which range from");
  }

  @Test
  void setpointAtAStartFarAwayIsPartOfThatStart() {
    Problem problem =
        Examples.problem("heater", "initial.x=30", "scenario.setpoint=[{step=0, y=51}]");
    assertThat(saving(problem, ONCE).periodic().runs()).hasSize(1);
  }

  @Test
  void differenceWithinTheSpreadOverSeedsIsCalledSo() {
    Problem noisy = ProblemReader.read(Examples.resource("noise/motor.toml"));
    Gain few = saving(noisy.withoutExpectedNoise(), new Trial(60, 2)).gain();
    // With one degree of freedom t is 12.706, and the standard error is half the two values'
    // distance.
    double[] differences = Matrices.minus(few.rival().costBySeed(), few.own().costBySeed());
    assertThat(few.uncertainty())
        .isCloseTo(
            12.706 * Math.abs(differences[0] - differences[1]) / 2 / few.rival().cost(),
            withinPercentage(0.01));
    assertThat(VerdictText.of(saving(noisy.withoutExpectedNoise(), new Trial(60, 2)), "It"))
        .anyMatch(sentence -> sentence.contains("within the spread"));
    assertThat(VerdictText.of(saving(noisy, new Trial(1000, 10)), "It"))
        .noneMatch(sentence -> sentence.contains("within the spread"));
  }

  @Test
  void faultThatAllRivalsShareShowsAgainstTheIdeal() {
    Problem unaware =
        Examples.problem(
            "heater", "observer.offset_free=false", "scenario.load=[{step=150, u=-40}]");
    assertThat(String.join(" ", VerdictText.of(Comparison.of(unaware, ONCE))))
        .contains("far from the ideal", "Even MPC that sends at every step", "offset_free = true");
  }

  @Test
  void announcedEventsAreNoiseToPlanFor() {
    Problem pushed =
        Examples.problem(
            "batch-reactor",
            "scenario.push=[{step=100, x=[0, 0, 3, 0]}, {step=300, x=[1, 0, 0, 0]}]");
    for (Problem problem :
        List.of(
            pushed,
            Examples.problem(
                "dc-motor",
                "controller.send_cost=0",
                "controller.noise_scale=1",
                "observer.process_noise=[1e-8, 1e-3]",
                "observer.load_noise=1e-3"))) {
      Design design = Design.of(problem);
      double planned =
          ONCE.run(() -> design.retuned(Keys.EXPECTED_NOISE.is(Optional.empty()))).cost();
      assertThat(planned)
          .isLessThan(0.9 * ONCE.run(() -> design.retuned(problem.withoutExpectedNoise())).cost());
    }
  }
}
