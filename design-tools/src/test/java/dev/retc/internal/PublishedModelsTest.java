package dev.retc.internal;

import static dev.retc.internal.Trace.assertSameRuns;
import static dev.retc.internal.Trace.assertSettles;
import static dev.retc.internal.Trace.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.retc.internal.Trace.Row;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.Setting;
import dev.retc.internal.problem.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Process models in the forms that papers and identification tools print. */
class PublishedModelsTest {
  private static final String LOOP =
      "bucket = {rate = 1, cost = 3, size = 9}\ncontroller.horizon = 6\ncost = {Qy = 1, R = 0.1}\n";

  private static Problem model(String name, String... overrides) {
    return ProblemReader.read(
        Settings.read(Examples.resource("models/" + name + ".toml"))
            .with(Setting.parseAll(List.of(overrides))));
  }

  @Test
  void columnSettlesWithItsFourLagsAsTheOnlyStatesInSight() {
    Problem column = model("transfer-matrix");
    assertSettles(column, 300, new double[] {97, 0.5}, 2.1070, 1.7634);
    assertThat(column.ownStates()).isEqualTo(4);
    assertThat(column.states()).isEqualTo(14);
  }

  /** By hand: each entry a sampled lag behind a shift register of its own. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void randomTransferMatrixEqualsItsModelBuiltByHand(int seed) {
    Random random = new Random(seed * 7919L + 1);
    int p = 1 + random.nextInt(3);
    int m = p == 1 ? 2 : 1 + random.nextInt(2);
    double[][][] num = new double[p][m][];
    double[][][] den = new double[p][m][];
    double[][] delay = new double[p][m];
    int n = 3 * p * m;
    SimpleMatrix a = new SimpleMatrix(n, n);
    SimpleMatrix b = new SimpleMatrix(n, m);
    SimpleMatrix c = new SimpleMatrix(p, n);
    for (int entry = 0; entry < p * m; entry++) {
      int i = entry / m;
      int j = entry % m;
      double gain = (random.nextBoolean() ? 1 : -1) * (0.5 + random.nextDouble());
      double lag = 2 + random.nextInt(3);
      delay[i][j] = random.nextInt(5) / 2.0;
      double lead = delay[i][j] > 0 && random.nextBoolean() ? 0.5 : 0;
      num[i][j] = new double[] {gain * lead, gain};
      den[i][j] = new double[] {lag, 1};
      // The states are the lag, u(k − 1) and u(k − 2).
      int at = 3 * entry;
      double late = 1 - Math.exp(-(1 - delay[i][j] % 1) / lag);
      double[] ofAge = new double[4];
      ofAge[(int) delay[i][j]] = late;
      ofAge[(int) delay[i][j] + 1] = 1 - Math.exp(-1 / lag) - late;
      a.setRow(at, at, Math.exp(-1 / lag), ofAge[1], ofAge[2]);
      b.set(at, j, ofAge[0]);
      b.set(at + 1, j, 1);
      a.set(at + 2, at + 1, 1);
      c.set(i, at + (int) Math.ceil(delay[i][j]), gain * lead / lag);
      c.set(i, at, gain * (1 - lead / lag));
    }
    String common =
        LOOP
            + "constraints = {u_min = -9, u_max = 9, du_max = 0.4}\nscenario.setpoint = [{step = 2, y = %s}]\n"
                .formatted(IntStream.range(0, p).mapToObj(i -> i == 0 ? "0.3" : "nan").toList());
    assertSameRuns(
        Examples.parse(
            common
                + "plant = {time = 'continuous', period = 1, num = %s, den = %s, delay = %s}"
                    .formatted(
                        Arrays.deepToString(num),
                        Arrays.deepToString(den),
                        Arrays.deepToString(delay))),
        Examples.parse(
            common
                + "plant = {time = 'discrete', A = %s, B = %s, C = %s}"
                    .formatted(text(a), text(b), text(c))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[[1, 2], [3, -4]] | [5, 1] | 2",
        "[[1, 2], [2, 4]] | [5, 1] | 1",
        "[[1, 0], [0, 2]] | [[[5, 1], 1], [1, [1, 0]]] | 2",
        "[[[1], [2]]] | [[[1, 0], [3, 1, 0]]] | 2",
        "[[[1]], [[2]]] | [[[1, 0]], [[3, 1, 0]]] | 2",
        "[[[1, 1], [2]]] | [[[1, 3, 2], [1, 2]]] | 1"
      })
  void entriesShareTheStatesThatTheyCan(String num, String den, int states) {
    Problem problem =
        Examples.parse(
            LOOP
                + "plant = {time = 'continuous', period = 0.5, num = %s, den = %s}"
                    .formatted(num, den));
    assertThat(problem.states()).isEqualTo(states);
    String setpoint = problem.outputs() == 1 ? "1" : "[1, nan]";
    List<Row> rows =
        Trace.of(problem.overridden("scenario.setpoint={step=0, y=" + setpoint + "}"), 150);
    assertThat(rows.get(149).y()[0]).isCloseTo(1, within(1e-4));
  }

  @Test
  void inversePowersKeepTheirDeadTime() {
    Problem problem = model("z-inverse");
    List<Row> rows = Trace.of(problem, 40);
    assertThat(rows.get(4).u()[0]).isEqualTo(5).isLessThan(rows.get(5).u()[0]);
    assertThat(rows.get(7).y()[0]).isEqualTo(4.9).isLessThan(rows.get(8).y()[0]);
    for (int k = 4; k < 40; k++) {
      double y =
          1.278 * (rows.get(k - 1).y()[0] - 4.9)
              - 0.3973 * (rows.get(k - 2).y()[0] - 4.9)
              + 0.06518 * (rows.get(k - 3).u()[0] - 5)
              + 0.04497 * (rows.get(k - 4).u()[0] - 5);
      assertThat(rows.get(k).y()[0] - 4.9).isCloseTo(y, within(1e-12));
    }
    assertThat(problem.warnings()).isEmpty();
  }

  @Test
  void coefficientsThatLookLikeInversePowersAreWarnedOf() {
    Problem unsaid = Examples.without(model("z-inverse"), "plant.variable");
    assertThat(unsaid.warnings()).singleElement().asString().contains("plant.variable");
    assertThat(unsaid.overridden("plant.variable=z").warnings()).isEmpty();
    assertThat(unsaid.overridden("plant.num=[0, 0.1, 0.2]").warnings()).isEmpty();
  }

  @Test
  void deadTimeRemovesADirectTerm() {
    Problem written = model("delayed-feedthrough");
    assertThat(Examples.rollout(written, 40).cost()).isCloseTo(1.98094, within(1e-5));
    Problem byHand = written.overridden("plant.den=[1, -0.8, 0]", "plant.delay=0");
    assertSameRuns(written, byHand);
    assertSameRuns(
        Examples.parse(
            written.settings().toToml().replaceAll("plant.(num|den) .*\n", "")
                + "plant.A = 0.8\nplant.B = 1\nplant.C = 0.92\nplant.D = 0.4"),
        byHand);
  }

  @ParameterizedTest
  @ValueSource(strings = {"name=lag", "plant.num=2;plant.den=1;plant.delay=2"})
  void directTermBearsALoadAWrongGainAndABound(String keys) {
    Problem problem =
        model("delayed-feedthrough", keys.split(";"))
            .overridden(
                "observer.offset_free=true",
                "constraints.y_max=2",
                "scenario.load={step=50, u=0.05}",
                "scenario.plant.num=" + (keys.contains("den") ? "2.2" : "[0.44, 0.66]"));
    assertSettles(problem, 600, new double[] {1});
    assertThat(Trace.of(problem, 600).get(599).cost()).isLessThan(1e-8);
  }

  @Test
  void fractionsAreRead() {
    for (String a : List.of("'[-1/62 0; 1 / 4 -.5/2e1]'", "[[-1/62, 0], ['1/4', -1/40]]")) {
      Problem problem =
          Examples.parse(LOOP + "plant = {time = 'discrete', B = [1, 0], A = " + a + "}");
      assertThat(problem.plant().a().getDDRM().data).containsExactly(-1.0 / 62, 0, 0.25, -0.025);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "no-steady-state | name=a | no steady state strictly inside",
        "start-on-a-bound | name=a | starts on constraints.y_min",
        "weight-on-changes-only | name=a | cost.R is needed",
        "no-steady-state | plant.A='[1/0 1, 1 -1]' | \"1/0\" where a number belongs",
        "transfer-matrix | plant.delay=[[1,2,3],[1,2,3]] | it must be 2 x 2",
        "transfer-matrix | plant.num=[[1,2]] | needs 2 rows of 2 entries",
        "transfer-matrix | plant.num=[[1,2],[0,0]] | is zero in all of row 2",
        "transfer-matrix | plant.num=[[1,2],[3,[1,2,3]]] | higher order than plant.den in row 2, column 2",
        "transfer-matrix | plant.num=[[1,2],[2,4]];plant.den=[1,0] | more outputs than the inputs can steer apart",
        "transfer-matrix | plant.Bd=[1,0,0,0] | add a last column",
        "transfer-matrix | plant.variable=z^-1 | is for a discrete plant",
        "z-inverse | plant.num=[1,2] | does not start with 0",
        "z-inverse | scenario.disturbance={step=1,d=1} | needs plant.Bd",
        "measured-disturbance | plant.disturbances=['a','b'] | needs 1 name"
      })
  void refusalNamesTheCause(String name, String overrides, String cause) {
    assertThatThrownBy(() -> Examples.rollout(model(name, overrides.split(";")), 1))
        .hasMessageContaining(cause);
  }

  /** The pump must be off in every steady state, whatever the coordinates and units. */
  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void roundingIsNeverTakenForASteadyState(int seed) {
    Random random = new Random(seed);
    SimpleMatrix t =
        new SimpleMatrix(2, 2, true, random.doubles(4, -1, 1).toArray())
            .plus(2, SimpleMatrix.identity(2))
            .scale(Math.pow(10, random.nextInt(9) - 4));
    SimpleMatrix a =
        t.mult(new SimpleMatrix(new double[][] {{-1, 1}, {0.3, -0.3}})).mult(t.invert());
    String toml =
        LOOP
            + "constraints = {u_min = 0, u_max = 1}\nplant = {time = 'continuous', period = 0.1, A = %s, B = %s}"
                .formatted(text(a), text(t.getColumn(0)));
    assertThatThrownBy(() -> Examples.parse(toml)).hasMessageContaining("no steady state");
  }
}
