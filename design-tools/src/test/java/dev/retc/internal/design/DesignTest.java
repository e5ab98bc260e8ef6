package dev.retc.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.retc.internal.Examples;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DesignTest {
  private static final String CONSTRAINED = "two-mass-spring-constrained";

  @Test
  void twoMassesGiveThePublishedCostAndSet() {
    Design design = Design.of(Examples.problem(CONSTRAINED));
    assertThat(design.periodicCost()).isCloseTo(3009.882122644, within(1e-4));
    assertThat(design.terminalSets()).hasSize(6);
    assertThat(design.terminalSets().get(0)).hasSize(72);
  }

  /**
   * Being the largest: a state is inside exactly if the periodic controller never breaks a bound.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {CONSTRAINED, "aircraft", "servo", "quadcopter", "batch-reactor-constrained"})
  void terminalSetsHoldJustTheStatesThatThePeriodicControllerKeepsLegal(String name) {
    Design design = Design.of(Examples.problem(name));
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      int j = trial % design.periodic().period();
      double[] z = random.doubles(design.plant().held().getNumRows(), -1, 1).toArray();
      double gauge =
          Arrays.stream(
                  design.terminalSets().get(j).stream()
                      .map(HalfSpace::unitNormal)
                      .toArray(double[][]::new))
              .mapToDouble(row -> new SimpleMatrix(row).dot(new SimpleMatrix(z)))
              .max()
              .orElseThrow();
      assertThat(staysLegal(design, j, z, 0.9999 / gauge)).isTrue();
      assertThat(staysLegal(design, j, z, 1.0001 / gauge)).isFalse();
    }
  }

  private static boolean staysLegal(Design design, int phase, double[] direction, double scale) {
    TerminalSets geometry = new TerminalSets(design.problem(), design.periodic());
    double[] z = Arrays.stream(direction).map(a -> scale * a).toArray();
    for (int k = phase; k < 400; k++) {
      int j = k % design.periodic().period();
      for (HalfSpace row : geometry.admissible(j)) {
        if (row.excludes(z)) {
          return false;
        }
      }
      z = Matrices.apply(design.periodic().step(j), z);
    }
    return true;
  }

  @Test
  void checkFindsACostThatIsTooLowAndASetThatLeaks() {
    Design design = Design.of(Examples.problem(CONSTRAINED));
    List<SimpleMatrix> costs = new ArrayList<>(design.periodic().costs());
    costs.set(3, costs.get(3).scale(0.999));
    Periodic wrong = new Periodic(design.plant(), design.periodic().gain(), costs);
    assertThat(Conditions.costRisesIn(wrong, design.problem().cost().weight())).hasValue(3);

    List<List<HalfSpace>> sets = new ArrayList<>(design.terminalSets());
    sets.set(2, sets.get(2).subList(1, sets.get(2).size()));
    assertThat(Conditions.setLeaksIn(sets, new TerminalSets(design.problem(), design.periodic())))
        .hasValue(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bucket.cost=5 | only because of this holding",
        "plant.B=[0,0,1,1] | plant.B does not reach a mode",
        "cost.Q=[0,0,1,1] | cost.Q gives no weight",
        "controller.horizon=251 | the longest horizon that fits is 250",
        "controller.horizon=2000000000 | the longest horizon that fits is 250"
      })
  void refusesWithTheCause(String override, String cause) {
    Problem problem = Examples.problem("two-mass-spring", override);
    assertThatThrownBy(() -> Design.of(problem))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "initial.x=[0,2.5,0,0] | A bound is the cause: the state breaks constraints.x_max (entry 2)",
        "initial.x=[0,1.99,0,4.9] | A bound is the cause: even sending at every step breaks",
        "initial.tokens=0 initial.x=[1.3,-0.4,0,0] | The bucket is the cause: it starts with too few",
        "initial.tokens=0 controller.variant=2 controller.horizon=2 | The bucket is the cause: it cannot refill",
        "controller.variant=2 controller.horizon=1 initial.x=[1.5,1.5,4,4] | The terminal set is the cause",
        "bucket.size=6 initial.tokens=6 initial.x=[1.3,-0.4,0,0] | The bucket is the cause: it allows too few"
      })
  void infeasibleStartNamesItsCause(String overrides, String cause) {
    Problem problem = Examples.problem(CONSTRAINED, overrides.split(" "));
    assertThatThrownBy(() -> Examples.rollout(problem, 5))
        .isInstanceOf(JobFailed.class)
        .hasMessageContaining(cause);
  }

  @Test
  void controls50StatesWith10Inputs() {
    Random random = new Random(7);
    SimpleMatrix a = SimpleMatrix.random_DDRM(50, 50, -0.23, 0.23, random);
    SimpleMatrix b = SimpleMatrix.random_DDRM(50, 10, -1, 1, random);
    Problem problem =
        Examples.parse(
            ("plant = {time = 'discrete', A = %s, B = %s}\ncost = {Q = 1, R = 1}\ninitial.x = %s\n"
                    + "bucket = {rate = 1, cost = 2, size = 4}\ncontroller.horizon = 6\n"
                    + "constraints = {u_min = -0.2, u_max = 0.2}")
                .formatted(
                    Arrays.deepToString(a.toArray2()),
                    Arrays.deepToString(b.toArray2()),
                    Arrays.toString(random.doubles(50, -1, 1).toArray())));
    Tally tally = Examples.rollout(problem, 50);
    assertThat(tally.statuses()).containsOnlyKeys(StepStatus.OPTIMAL);
    assertThat(tally.violations()).isZero();
  }
}
