package dev.retc.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.internal.Examples;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A rehearsed rig, judged by closed forms. */
class TruePlantTest {
  private static World after(Problem problem, int steps, double input) {
    World world = new World(problem);
    IntStream.range(0, steps).forEach(k -> world.advance(new double[] {input}));
    return world;
  }

  private static Problem motor(String... keys) {
    return Examples.problem("dc-motor", "scenario.load=[]").overridden(keys);
  }

  /** Each is 0.9 exp(−31 s) / (100 s + 1), or that with a lag too fast to matter. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "num=0.9; den=[100, 1]",
        "A=-0.01; B=0.009",
        "A=-0.01; B=3; C=0.003",
        "num=0.9; den=[0.01, 100.0001, 1]",
        "A=[[-1e4, 0], [1, -0.01]]; B=[90, 0]; C=[[0, 1]]"
      })
  void truePlantMayHaveAnyFormOrderAndDeadTime(String keys) {
    Problem problem =
        Examples.problem(
            "heater",
            Stream.of((keys + "; delay=31").split("; "))
                .map(key -> "scenario.plant." + key)
                .toArray(String[]::new));
    World world = after(problem, 50, 40);
    double[] y = new double[1];
    world.output(y);
    assertThat(y[0]).isCloseTo(21 + 36 * (1 - Math.exp(-(100 - 31) / 100.0)), within(1e-3));
    assertThat(problem.outputsAt(world.x)).containsExactly(y, within(1e-9));
  }

  @Test
  void transferFunctionOfTheSamePlantHasTheModelsStatesAndCosts() {
    Problem same =
        motor(
            "scenario.plant.num=50",
            "scenario.plant.den=[1, 16, 0]",
            "scenario.push={step=3, x=[0, 2]}");
    Problem plain = motor("scenario.push={step=3, x=[0, 2]}");
    assertThat(after(same, 9, 2).x).containsExactly(after(plain, 9, 2).x, within(1e-9));
    assertThat(Ideal.run(same, 300, 1).cost())
        .isCloseTo(Ideal.run(plain, 300, 1).cost(), withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scenario.plant.num=3 | both num and den",
        "scenario.plant.A=-1 | scenario.plant.C is left out, and the model's is 1 x 2",
        "scenario.plant.C=[[1, 0], [0, 1]] | 2 outputs; it needs the model's 1 and 1",
        "scenario.plant.period=0.02 | differs from plant.period",
        "scenario.plant.time=discrete | give A and B",
        "scenario.plant.dealy=1 | did you mean scenario.plant.delay",
        "scenario.sensor_fault={kind='swap', with=1} | the second of two sensors",
        "scenario.sensor_fault={kind='freeze', sensor=2} | from 1 to 1",
        "hardware.output={gain=9, dead_zone=12} | write 0.1 for 10 %"
      })
  void refusesWhatCannotBeRehearsed(String key, String message) {
    assertThatThrownBy(() -> motor(key)).hasMessageContaining(message);
  }

  @Test
  void frictionHoldsUntilItIsBrokenAndThenTakesItsShare() {
    Problem problem =
        motor("scenario.friction=1", "scenario.stiction=1.5", "scenario.dead_zone=0.5");
    assertThat(after(problem, 200, 1.99).x).containsExactly(new double[2], within(1e-12));
    World sliding = after(problem, 200, -2.1);
    assertThat(sliding.x[1]).isCloseTo(-(2.1 - 0.5 - 1) * 50 / 16, within(1e-9));
    IntStream.range(0, 20).forEach(k -> sliding.advance(new double[] {0}));
    assertThat(sliding.x[1]).isCloseTo(0, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"freeze, 100, 500", "reverse, 823, 500", "unplug, 0, 500", "swap, 500, 200"})
  void faultActsOnTheCountsFromItsStepOn(String kind, double first, double second) {
    Problem problem =
        Examples.parse(
            """
            plant = {time = "discrete", A = [[1, 0], [0, 1]], B = [1, 2]}
            cost = {Q = 1, R = 1}
            bucket = {rate = 1, cost = 1, size = 1}
            controller.horizon = 1
            initial.x = [0, 100]
            hardware = {output = {gain = 1}, input = [{channel = "A0", gain = 1}, {channel = "A1", gain = 1}]}
            scenario.sensor_fault = {step = 1, sensor = 1, kind = "%s"%s}
            """
                .formatted(kind, kind.equals("swap") ? ", with = 2" : ""));
    World world = new World(problem);
    double[] y = new double[2];
    for (int k = 0; k < 2; k++) {
      world.advance(new double[] {100});
      world.measure(y);
    }
    assertThat(y).containsExactly(first, second);
  }

  private static DoubleSummaryStatistics atRest(Problem problem, ToDoubleFunction<Step> signal) {
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    Examples.rollout(
        problem,
        2000,
        step ->
            DoubleStream.of(signal.applyAsDouble(step))
                .filter(unused -> step.k >= 200)
                .forEach(values));
    return values;
  }

  @Test
  void motorHuntsInItsDeadZoneUnlessThatIsCompensated() {
    Problem hunting = motor("scenario.setpoint={step=10, y=1}", "scenario.dead_zone=1.08");
    Problem compensated =
        hunting.overridden("hardware.output={direction=true, gain=9, dead_zone=0.12}");
    ToDoubleFunction<Step> counts = step -> Math.abs(step.y[0] - 1) / 0.00476;
    assertThat(atRest(hunting, counts).getMax()).isGreaterThan(2);
    assertThat(atRest(compensated, counts).getMax()).isLessThan(2);
  }

  @Test
  void countOfNoiseThatNobodyStatedLeavesTheHeatersPowerSteady() {
    Problem heater = Examples.problem("heater");
    Problem noisy = heater.overridden("scenario.measurement_noise=0.24");
    DoubleSummaryStatistics power = new DoubleSummaryStatistics();
    Simulator.run(
        noisy,
        Policy.rollout(noisy, Design.of(heater).compile()),
        2000,
        step -> DoubleStream.of(step.u[0]).filter(unused -> step.k >= 200).forEach(power));
    assertThat(List.of(power.getMin(), power.getMax()))
        .allSatisfy(
            extreme -> assertThat(extreme).isCloseTo(power.getAverage(), withinPercentage(15)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"constraints.u_max=12", "constraints.u_max=inf", "observer.measurement_noise=1"})
  void plantShakesHalfAsMuchAsANoisySensorStatedAlone(String key) {
    Problem problem =
        ProblemReader.read(Examples.resource("models/sensor-noise-alone.toml")).overridden(key);
    assertThat(atRest(problem, step -> Math.pow(step.y[0] - 50, 2)).getAverage())
        .isLessThan(0.5 * 0.5);
  }
}
