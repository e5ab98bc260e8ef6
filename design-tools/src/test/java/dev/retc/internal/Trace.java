package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** A run of the rollout controller in which every decision is optimal and no limit is broken. */
final class Trace {
  record Row(double cost, long tokens, boolean transmit, double[] x, double[] u, double[] y) {}

  private Trace() {}

  static List<Row> of(Problem problem, int steps) {
    List<Row> rows = new ArrayList<>();
    Tally tally =
        Examples.rollout(
            problem,
            steps,
            step ->
                rows.add(
                    new Row(
                        step.stageCost,
                        step.tokens,
                        step.transmit,
                        step.x.clone(),
                        step.u.clone(),
                        step.y.clone())));
    assertThat(tally.breaches()).isEmpty();
    assertThat(tally.statuses()).containsOnlyKeys(StepStatus.OPTIMAL);
    return rows;
  }

  static void assertSettles(Problem problem, int steps, double[] y, double... u) {
    Row last = of(problem, steps).get(steps - 1);
    assertThat(last.y).containsExactly(y, within(1e-4));
    assertThat(Arrays.copyOf(last.u, u.length)).containsExactly(u, within(5e-3));
  }

  static void assertSameRuns(Problem written, Problem byHand) {
    List<Row> expected = of(byHand, 80);
    List<Row> actual = of(written, 80);
    for (int k = 0; k < 80; k++) {
      assertThat(actual.get(k).u).as("step %d", k).containsExactly(expected.get(k).u, within(1e-6));
      assertThat(actual.get(k).cost)
          .isCloseTo(expected.get(k).cost, within(1e-6 * (1 + expected.get(k).cost)));
    }
    assertThat(expected).anyMatch(row -> Math.abs(row.u[0]) > 1e-6);
  }

  static String text(SimpleMatrix matrix) {
    return Arrays.deepToString(matrix.toArray2());
  }
}
