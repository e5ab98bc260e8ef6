package dev.retc.internal;

import static dev.retc.internal.Trace.assertSameRuns;
import static dev.retc.internal.Trace.assertSettles;
import static dev.retc.internal.Trace.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.internal.Trace.Row;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.MatFiles;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Models as people write them, each against its expected result or against the same model built by
 * hand.
 */
@Tag("slow")
class ModelsTest {
  private static final String LOOP =
      "bucket = {rate = 1, cost = 3, size = 9}\ncontroller.horizon = 9\n";

  private static Problem model(String name, String... overrides) {
    return ProblemReader.read(Examples.resource("cases/model-" + name + ".toml"))
        .overridden(overrides);
  }

  @Test
  void casesSettleWhereTheirCommentsSay() {
    assertSettles(model("operating-point"), 300, new double[] {25}, 12.5);
    assertSettles(model("zero-bound"), 600, new double[] {25}, 35.71);
    assertSettles(model("dead-time"), 300, new double[] {10}, 5);
    assertSettles(model("free-output"), 300, new double[] {0.02, -4.0554, 0.1});
    assertSettles(model("two-inputs-one-output"), 1500, new double[] {1});
    assertSettles(model("throttle-brake", "initial.x=[1,0]"), 300, new double[] {0, 0});
    assertSettles(
        Examples.without(
            Examples.problem("heater", "scenario.load=[{step=300, u=[-10]}]"), "hardware."),
        1000,
        new double[] {60},
        39 / 0.7 + 10);
  }

  @Test
  void deadTimeIsSampledExactly() {
    List<Row> rows = Trace.of(model("dead-time"), 60);
    for (int k = 0; k < 60; k++) {
      double y = 0;
      for (int j = 0; j + 7.5 < k; j++) {
        y +=
            2
                * (rows.get(j).u()[0] - (j == 0 ? 0 : rows.get(j - 1).u()[0]))
                * (1 - Math.exp(-(k - j - 7.5) / 10));
      }
      assertThat(rows.get(k).y()[0]).isCloseTo(y, within(1e-10));
    }
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void problemShiftedToAnOperatingPointGivesTheShiftedTrace(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem plain = source.withSetpoints(source.withRealities(source.constrained(), seed), 30);
    double[] x = source.random.doubles(plain.states(), -50, 50).toArray();
    double[] u = source.random.doubles(plain.inputs(), -50, 50).toArray();
    double[] y =
        plain.plant().c().isPresent()
            ? source.random.doubles(plain.outputs(), -50, 50).toArray()
            : x;
    List<String> keys =
        new ArrayList<>(
            List.of(
                "operating_point.x=" + Arrays.toString(x),
                "operating_point.u=" + Arrays.toString(u),
                "operating_point.y=" + Arrays.toString(y)));
    shift("x", plain.constraints().states(), x, keys);
    shift("u", plain.constraints().inputs(), u, keys);
    keys.add(
        "scenario.setpoint="
            + plain.scenario().setpoints().stream()
                .map(
                    event ->
                        "{step=%s, y=%s}"
                            .formatted(
                                event.step(), Arrays.toString(Matrices.plus(event.value(), y))))
                .toList());
    Problem shifted =
        Examples.without(
                plain,
                "initial.",
                "constraints.x",
                "constraints.u",
                "constraints.H",
                "constraints.h")
            .overridden(keys.toArray(String[]::new));

    List<Row> expected = Trace.of(plain, 40);
    List<Row> actual = Trace.of(shifted, 40);

    for (int k = 0; k < 40; k++) {
      assertThat(actual.get(k).x())
          .containsExactly(Matrices.plus(expected.get(k).x(), x), within(1e-5));
      assertThat(actual.get(k).u())
          .containsExactly(Matrices.plus(expected.get(k).u(), u), within(1e-5));
      assertThat(actual.get(k).y())
          .containsExactly(Matrices.plus(expected.get(k).y(), y), within(1e-5));
    }
  }

  private static void shift(String letter, List<HalfSpace> rows, double[] by, List<String> keys) {
    if (!rows.isEmpty()) {
      keys.add("constraints.H" + letter + "=" + Arrays.deepToString(HalfSpace.normals(rows)));
      keys.add(
          "constraints.h"
              + letter
              + "="
              + rows.stream().map(row -> row.bound() + Matrices.dot(row.normal(), by)).toList());
    }
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void weightsAndBoundsOnOutputsEqualThoseOnTheStates(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem base = source.unconstrained();
    int n = base.states();
    SimpleMatrix c = new SimpleMatrix(2, n, true, source.random.doubles(2L * n, 0.2, 1).toArray());
    base =
        base.overridden(
            "plant.C=" + text(c),
            "initial.x=" + Collections.nCopies(n, 0),
            "scenario.setpoint=[{step=1, y=[0.3,0.3]}]",
            "constraints.du_max=0.5");
    SimpleMatrix q = base.cost().q().plus(Matrices.congruence(SimpleMatrix.diag(2, 3), c));
    Problem written =
        base.overridden(
            "cost.Qy=[2,3]",
            "constraints.y_max=[0.25,inf]",
            "constraints.y_min=[-inf,-1]",
            "constraints.du_min=-0.5",
            "plant.D=0");
    Problem byHand =
        base.overridden(
            "cost.Q=" + text(q),
            "constraints.Hx=" + text(SimpleMatrix.diag(1, -1).mult(c)),
            "constraints.hx=[0.25,1]");
    // With two outputs to miss, the two forms would weigh them differently.
    String oneOutput = "scenario.setpoint=[{step=1, y=[0.2,nan]}]";
    assertSameRuns(written.overridden(oneOutput), byHand.overridden(oneOutput));
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void transferFunctionWithDeadTimeEqualsItsMatrices(int seed) {
    Random random = new Random(seed * 7919L);
    double a = 0.5 + random.nextDouble();
    double b = 2 + random.nextDouble();
    double zero = random.nextDouble();
    String common =
        LOOP
            + "cost = {Qy = 1, R = 0.1}\nconstraints = {u_min = -1, u_max = 2}\nscenario.setpoint = [{step = 2, y = 0.3}]\n";
    Problem written =
        Examples.parse(
            common
                + "plant = {time = 'continuous', period = 0.2, delay = 0.4, num = [0, %s, 6], den = [3, %s, %s]}"
                    .formatted(3 * zero, 3 * (a + b), 3 * a * b));
    // Partial fractions, each sampled by itself, behind two steps of delay.
    double[] poles = {Math.exp(-0.2 * a), Math.exp(-0.2 * b)};
    Problem byHand =
        Examples.parse(
            common
                + "plant = {time = 'discrete', A = [[%s,0,0,%s], [0,%s,0,%s], [0,0,0,0], [0,0,1,0]], B = [0,0,1,0], C = [[%s,%s,0,0]]}"
                    .formatted(
                        poles[0],
                        (1 - poles[0]) / a,
                        poles[1],
                        (1 - poles[1]) / b,
                        (2 - zero * a) / (b - a),
                        (2 - zero * b) / (a - b)));
    assertSameRuns(written, byHand);
  }

  /** With the change of the input as the input, a weight on changes is an ordinary R. */
  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void weightOnChangesEqualsTheVelocityForm(int seed) {
    Problem base =
        new RandomProblem(seed)
            .unconstrained()
            .overridden(
                "bucket.rate=1", "bucket.cost=1", "bucket.size=1", "controller.bucket_weight=0");
    Sampled plant = Sampled.of(base);
    int n = base.states();
    SimpleMatrix b = plant.held().cols(n, n + base.inputs());
    SimpleMatrix q = base.cost().weight();
    // The state is (x, last u), so the weight on u comes a step late, which changes no decision.
    Problem velocity =
        base.overridden(
            "plant.A=" + text(plant.held()),
            "plant.B=" + text(b),
            "cost.Q=" + text(q),
            "cost.R=0.7",
            "initial.x=" + Arrays.toString(base.initial().z()));
    List<Row> expected = Trace.of(velocity, 31);
    List<Row> actual = Trace.of(base.overridden("cost.Rdu=0.7"), 30);
    for (int k = 0; k < 30; k++) {
      assertThat(actual.get(k).u())
          .containsExactly(
              Arrays.copyOfRange(expected.get(k + 1).x(), n, q.getNumRows()), within(1e-8));
    }
  }

  @Test
  void unevenRateLimitsAreEachReachedAndKept() {
    List<Row> rows =
        Trace.of(model("zero-bound", "constraints.du_max=10", "constraints.du_min=-5"), 200);
    DoubleSummaryStatistics changes =
        IntStream.range(1, 200)
            .mapToDouble(k -> rows.get(k).u()[0] - rows.get(k - 1).u()[0])
            .summaryStatistics();
    assertThat(new double[] {changes.getMin(), changes.getMax()})
        .containsExactly(new double[] {-5, 10}, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1, 1e4})
  void conflictingSetpointsAreWeighedByTheCostInAnyUnits(double unit) {
    Problem problem =
        Examples.parse(
            LOOP
                + "plant = {time = 'discrete', A = [[0.5, 0], [0, 0.5]], B = [0.5, %s]}\ncost = {Q = [3, %s], R = 1}\n"
                    .formatted(0.5 * unit, 1 / unit / unit)
                + "scenario.setpoint = [{step = 0, y = [1, %s]}]".formatted(5 * unit));
    assertThat(Trace.of(problem, 100).get(99).u()[0]).isCloseTo((3 * 1 + 5) / 4.0, within(1e-6));
  }

  @Test
  void savedControllerSpeaksTheUsersUnitsAndHidesItsPastInputs(@TempDir Path directory)
      throws IOException {
    Path file = directory.resolve("heater.retc");
    Design.of(Examples.problem("heater").withoutExpectedNoise()).compile().save(file);
    CompiledController compiled = CompiledController.load(file);
    Controller controller = compiled.newController();

    assertThat(compiled.states()).isEqualTo(1);
    assertThat(controller.step(new double[] {21}).input(0)).isBetween(0.0, 1.0);
    assertThat(controller.setSetpoint(new double[] {56})).isTrue();
    assertThat(controller.targetInput(0)).isCloseTo(50, within(1e-6));
    assertThat(controller.solve(0, 12, new double[] {35}, new double[] {50}).cost())
        .isCloseTo(0, within(1e-9));
    assertThat(controller.step(new double[] {21}).input(0)).isGreaterThan(10);
    assertThat(controller.step(null).input(0)).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "constant-state | name=a | drop the constant state",
        "constant-state | name=a | u = [4.905]",
        "unweighted-drift | name=a | cost.Q gives no weight to an undamped mode (in x3, x4)",
        "unweighted-drift | constraints.u_max=1 | cost.Q gives no weight to an undamped mode",
        "zero-bound | plant.D=1 | no direct feedthrough",
        "zero-bound | cost.N=1 | cross weight",
        "zero-bound | plant.Ts=1 | plant.period",
        "zero-bound | bucket.rate=0.2 | rate = 1, cost = 15, size = 45",
        "zero-bound | constraints.x_min=80 | no steady state strictly inside",
        "zero-bound | constraints.u_min=100 | no room between u_min and u_max",
        "zero-bound | constraints.du_min=1 | make every entry negative",
        "dead-time | plant.num=[1,2] plant.delay=0 | no direct feedthrough",
        "dead-time | plant.A=1 | not both",
        "dead-time | plant.time=discrete | no whole number of periods",
        "dead-time | cost.Q=[1,1] | a list of 1",
        "dead-time | plant.inputs=['a','b'] | needs 1 name",
        "dead-time | terminal.set=ellipsoid controller.disturbance_max=0.1 | need a polytope",
        "operating-point | initial.x=[31] | constraints.x_max (temperature)"
      })
  void refusesWithTheWayToWriteIt(String name, String overrides, String advice) {
    assertThatThrownBy(() -> Examples.rollout(model(name, overrides.split(" ")), 1))
        .hasMessageContaining(advice);
  }

  /** In any coordinates, where the equal poles are computed apart. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void chainOfIntegratorsThatTheCostOrTheInputMissesIsRefused(int length) {
    int n = length + 1;
    SimpleMatrix a =
        SimpleMatrix.identity(n)
            .elementOp((int i, int j, double value) -> j == i + 1 && j < length ? 0.1 : value);
    a.set(length, length, 0.9);
    SimpleMatrix t =
        new SimpleMatrix(n, n, true, new Random(length).doubles((long) n * n, -1, 1).toArray())
            .plus(2, SimpleMatrix.identity(n));
    SimpleMatrix last = SimpleMatrix.identity(n).getColumn(length);
    Problem sound =
        Examples.parse(
            LOOP
                + "plant = {time = 'discrete', A = %s, B = %s}\ncost = {Q = 1, R = 1}"
                    .formatted(
                        text(t.mult(a).mult(t.invert())), text(t.mult(SimpleMatrix.ones(n, 1)))));
    SimpleMatrix seen = last.transpose().mult(t.invert());

    assertThat(Design.of(sound).periodic().gain().elementMaxAbs()).isPositive();
    assertThatThrownBy(
            () -> Design.of(sound.overridden("cost.Q=" + text(seen.transpose().mult(seen)))))
        .hasMessageContaining("cost.Q gives no weight");
    assertThatThrownBy(() -> Design.of(sound.overridden("plant.B=" + text(t.mult(last)))))
        .hasMessageContaining("plant.B does not reach");
    assertThatThrownBy(() -> Design.of(sound.overridden("plant.C=" + text(seen))).compile())
        .hasMessageContaining("not detectable");
  }

  @Test
  void matFileGivesItsVariableByNameBehindAnObject() {
    Path file = Examples.resource("mat/object-first.mat");
    assertThat(MatFiles.read(file, "A")).isEqualTo(List.of(List.of(0.0, 1.0), List.of(-2.0, -3.0)));
    assertThatThrownBy(() -> MatFiles.read(file, "B")).hasMessageContaining("has no variable");
    assertThatThrownBy(() -> MatFiles.read(file, "sys")).hasMessageContaining("ssdata");
    assertThatThrownBy(() -> MatFiles.read(file, "many.A"))
        .hasMessageContaining("array of 2 structs");
  }
}
