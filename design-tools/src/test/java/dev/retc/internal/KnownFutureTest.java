package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.internal.Trace.Row;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Ideal;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.study.Rivals;
import dev.retc.internal.study.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Previews and measured disturbances in closed loop. */
class KnownFutureTest {
  private static Problem model(String name, String... overrides) {
    return ProblemReader.read(Examples.resource("models/" + name + ".toml")).overridden(overrides);
  }

  private static double rmsError(Problem oven) {
    List<Row> rows = Trace.of(oven, 241);
    return Math.sqrt(
        IntStream.rangeClosed(30, 240)
            .mapToDouble(k -> rows.get(k).y()[0] - oven.scenario().setpoints().get(k).value()[0])
            .map(error -> error * error)
            .average()
            .orElseThrow());
  }

  @Test
  void ovenFollowsItsProfileOnlyWithThePreview() {
    assertThat(rmsError(model("preview"))).isLessThan(0.26);
    assertThat(rmsError(model("preview", "scenario.delay=1"))).isLessThan(0.26);
    assertThat(rmsError(model("preview", "controller.preview=false"))).isGreaterThan(10);
  }

  @ParameterizedTest
  @ValueSource(ints = {150, 151, 152})
  void measuredFlowIsMetAtOnce(int step) {
    Problem problem =
        model("measured-disturbance", "scenario.disturbance={step=" + step + ", d=-20}");
    List<Row> rows = Trace.of(problem, 300);
    assertThat(rows.subList(step, 300)).allMatch(row -> row.y()[0] > 52);
    assertThat(rows.get(299).y()[0]).isCloseTo(54, within(1e-6));
    assertThat(rows.get(299).u()[1] - rows.get(149).u()[1]).isCloseTo(20, within(1e-5));
  }

  @Test
  void bucketIsFilledAheadOfAKnownChange() {
    Problem blind =
        model(
            "measured-disturbance",
            "scenario.setpoint=[{step=0, y=[50, 35]}, {step=24, y=[54, 30]}]");
    List<Row> seeing = Trace.of(blind.overridden("controller.preview=true"), 30);
    assertThat(Trace.of(blind, 30).subList(18, 25)).allMatch(row -> row.tokens() < 6);
    assertThat(seeing.subList(18, 25)).anyMatch(row -> row.tokens() == 9);
    assertThat(seeing.subList(21, 27).stream().filter(Row::transmit))
        .hasSizeGreaterThanOrEqualTo(4);
  }

  @Test
  void rolloutBeatsPeriodicMpcWithTheSamePreview() {
    Problem oven = Examples.problem("oven");

    Design design = Design.of(oven);
    Trial trial = new Trial(250, 1).to(Trial.Depth.TOTALS);
    Policy rollout = Policy.rollout(oven, design.compile());
    assertThat(trial.run(oven, () -> rollout).cost())
        .isLessThan(0.6 * new Rivals(design, trial).periodicMpc().cost());
  }

  /** The ideal is one plan over the whole run, by another method. */
  @ParameterizedTest
  @ValueSource(strings = {"scenario.delay=0", "scenario.delay=1", "plant.delay=[2,0,3]"})
  void sendingAtEveryStepWithAPreviewComesNearTheIdeal(String key) {
    Problem problem =
        model(
            "measured-disturbance",
            key,
            "controller.preview=true",
            "constraints.u_min=12",
            "constraints.u_max=42",
            "bucket.cost=1");
    assertThat(Examples.rollout(problem, 200).cost() / Ideal.run(problem, 200, 1).cost())
        .isBetween(0.9999, 1.01);
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void setpointsThatAreAnnouncedAndWithdrawnKeepEveryConstraint(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem =
        Examples.without(source.constrained(), "initial.x", "initial.u")
            .overridden("controller.preview=true", "controller.multi_step=false");
    Policy rollout = Policy.rollout(problem, Design.of(problem).compile());
    Policy fickle =
        new Policy(
            rollout.compiled(),
            (controller, measurement, step, update) -> {
              controller.setWorkLimit(seed % 3 == 0 ? 20 : Long.MAX_VALUE);
              if (step.k < 40 && source.random.nextInt(3) == 0) {
                controller.previewSetpoint(
                    source.random.nextInt(controller.previewSteps() + 1),
                    source.random.doubles(measurement.length, -9, 9).toArray());
              }
              rollout.rule().decide(controller, measurement, step, update);
            });

    Tally tally = Simulator.run(problem, fickle, 60);

    assertThat(tally.breaches()).isEmpty();
    assertThat(tally.keepsBucket()).isTrue();
    assertThat(tally.statuses().keySet()).isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-15, -60, 1e4})
  void disturbanceThatNeverComesLeavesTheInputLimitsAndNoOffset(double announced) {
    Problem problem =
        Examples.without(model("measured-disturbance"), "scenario.")
            .overridden("controller.preview=true", "constraints.u_min=5", "constraints.u_max=40");
    Policy rollout = Policy.rollout(problem, Design.of(problem).compile());
    Policy misled =
        new Policy(
            rollout.compiled(),
            (controller, measurement, step, update) -> {
              controller.setDisturbance(new double[] {0});
              if (step.k == 10) {
                controller.previewDisturbance(12, new double[] {announced});
              }
              rollout.rule().decide(controller, measurement, step, update);
            });
    double[] y = new double[2];

    Tally tally = Simulator.run(problem, misled, 150, step -> System.arraycopy(step.y, 0, y, 0, 2));

    assertThat(tally.transmissions()).isPositive();
    assertThat(tally.inputViolations()).isZero();
    assertThat(tally.keepsBucket()).isTrue();
    assertThat(y).containsExactly(new double[] {50, 30}, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void disturbanceBeyondTheInputsIsCounteredAsFarAsTheyReach(boolean preview) {
    Problem problem =
        model(
            "measured-disturbance",
            "controller.preview=" + preview,
            "constraints.u_min=5",
            "constraints.u_max=25",
            "scenario.disturbance=[{step=150, d=-40}, {step=250, d=0}]");
    List<double[]> inputs = new ArrayList<>();
    Tally tally = Examples.rollout(problem, 400, step -> inputs.add(step.u.clone()));
    assertThat(tally.inputViolations()).isZero();
    assertThat(inputs.get(240)).containsExactly(new double[] {25, 25}, within(0.1));
    assertThat(inputs.get(399)).containsExactly(inputs.get(120), within(1e-2));
  }

  @Test
  void everyRivalMeetsAMeasuredDisturbance() {
    Problem problem = model("measured-disturbance", "observer.offset_free=false");
    Baselines baselines = new Baselines(problem);
    for (Policy rival : List.of(baselines.periodic(), baselines.gated(1e-9))) {
      double[] last = new double[1];
      Simulator.run(problem, rival, 300, step -> last[0] = step.y[0]);
      assertThat(last[0]).isCloseTo(54, within(1e-3));
    }
  }

  @Test
  void disturbancesMayComeFromATable(@TempDir Path directory) throws IOException {
    Path table = Files.writeString(directory.resolve("flow.csv"), "time,flow\n300,-20\n320,\n");
    Problem problem = model("measured-disturbance", "plant.disturbances=['flow']");
    assertThat(
            Examples.rollout(problem.overridden("scenario.disturbance='" + table + "'"), 200)
                .cost())
        .isEqualTo(Examples.rollout(problem, 200).cost());
  }
}
