package dev.retc.core.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.Recovery;
import dev.retc.core.internal.tables.Phase;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PreviewTest {
  private static RandomDesign design(int seed) {
    RandomDesign design = new RandomDesign(seed).constrained().moving().foreseeing();
    design.set("horizon", Math.min(6, design.number("horizon")));
    design.set("send cost", seed % 5 == 0 ? 1e-3 : 0);
    return seed % 3 == 0 ? design.noisy() : design;
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void decisionsWithPreviewAndDisturbancesMatchBruteForce(int seed) {
    boolean bounded = seed % 6 > 0;
    RandomDesign design = bounded ? design(seed) : design(seed).unconstrained();
    Phase[] phases = design.phases(true, seed % 2 == 0);
    ClosedLoop loop = new ClosedLoop(design.spec(), phases, System::nanoTime);
    loop.recovery = Recovery.NEVER;
    for (double size : new double[] {0.003, 0.02, 0.05, 0.2}) {
      RandomDesign.Start start = design.start().scaled(4 * size);
      Phase phase = phases[(int) (start.k() % phases.length)];
      loop.reset(start.k(), start.tokens(), start.w());
      List<SimpleMatrix> references = new ArrayList<>();
      List<SimpleMatrix> disturbances = new ArrayList<>();
      announce(design, loop, size, phase.steps, references, disturbances);
      if (!isInside(design, references)) {
        continue;
      }
      BruteForce reference =
          new BruteForce(design)
              .moving(bounded ? phase.typicalCost * 1e-4 : 0)
              .foreseeing(references, disturbances);

      loop.step(start.x());

      loop.plan.cost += bounded ? reference.priceOf(loop.plan.theta, phase.steps) : 0;
      OptimalityTest.check(loop.plan, reference.optimum(start));
    }
  }

  /** Changes the setpoint and the disturbances in some steps, and in the last for certain. */
  private static void announce(
      RandomDesign design,
      ClosedLoop loop,
      double size,
      int steps,
      List<SimpleMatrix> references,
      List<SimpleMatrix> disturbances) {
    SimpleMatrix y = new SimpleMatrix(design.n, 1);
    SimpleMatrix d = new SimpleMatrix(design.matrix("Bd").getNumCols(), 1);
    for (int t = 0; t <= steps; t++) {
      if (t == steps || design.random.nextBoolean()) {
        y = design.gaussian(design.n, 1).scale(size);
        assertThat(loop.outlook.announceSetpoint(t, y.getDDRM().data)).isTrue();
      }
      if (design.random.nextBoolean()) {
        d = design.gaussian(d.getNumRows(), 1).scale(size);
        assertThat(loop.outlook.announceDisturbance(t, d.getDDRM().data)).isTrue();
      }
      SimpleMatrix shift = design.matrix("Sd").mult(d);
      SimpleMatrix theta = design.matrix("T").mult(y.minus(shift.rows(0, design.n)));
      references.add(design.matrix("S").mult(theta).plus(shift));
      disturbances.add(d);
    }
  }

  /** The brute force does not move a reference into the constraints. */
  private static boolean isInside(RandomDesign design, List<SimpleMatrix> references) {
    return references.stream()
        .allMatch(
            z ->
                design.spec().limits.states.gauge(z.getDDRM().data) < 0.98
                    && design
                            .spec()
                            .limits
                            .inputs
                            .gauge(z.rows(design.n, z.getNumRows()).getDDRM().data)
                        < 0.98);
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void constantDisturbanceOnlyShiftsTheProblem(int seed) {
    RandomDesign design = design(seed);
    design.entries.remove("preview");
    ClosedLoop loop = design.loop(true);
    SimpleMatrix d = design.gaussian(design.matrix("Bd").getNumCols(), 1).scale(0.01);
    SimpleMatrix shift = design.matrix("Sd").mult(d);
    SimpleMatrix theta = design.matrix("T").mult(shift.rows(0, design.n)).negative();
    List<SimpleMatrix> steady = List.of(design.matrix("S").mult(theta).plus(shift));

    assertThat(loop.outlook.measureDisturbance(d.getDDRM().data)).isTrue();

    if (isInside(design, steady)) {
      assertThat(loop.outlook.target.steady.z)
          .containsExactly(steady.get(0).getDDRM().data, within(1e-9));
    }
    SimpleMatrix z = new SimpleMatrix(loop.outlook.target.steady.z);
    RandomDesign.Start rest =
        new RandomDesign.Start(
            0,
            design.bucket.size(),
            z.rows(0, design.n).getDDRM().data,
            z.rows(design.n, z.getNumRows()).getDDRM().data);
    loop.reset(0, rest.tokens(), rest.w());
    loop.outlook.measureDisturbance(d.getDDRM().data);
    loop.skip(rest.x());
    loop.skip(null);
    assertThat(loop.estimator.state(0)).isCloseTo(rest.x()[0], within(1e-12));
  }

  @Test
  void measurementShiftsWhatIsAnnouncedAndOutlivesIt() {
    RandomDesign design = design(1);
    int count = design.matrix("Bd").getNumCols();
    ClosedLoop loop = design.loop(true);
    Outlook outlook = loop.outlook;
    outlook.measureDisturbance(filled(count, 20));
    outlook.announceDisturbance(1, filled(count, 25));

    outlook.measureDisturbance(filled(count, 21));
    assertThat(outlook.disturbance(0)).containsOnly(21);
    assertThat(outlook.disturbance(1)).containsOnly(26);

    loop.skip(null);
    assertThat(outlook.disturbance(0)).containsOnly(26);
    outlook.measureDisturbance(filled(count, 21));
    assertThat(outlook.disturbance(1)).containsOnly(21);
    assertThat(outlook.announceDisturbance(outlook.reach() + 1, filled(count, 0))).isFalse();
    assertThat(outlook.announceDisturbance(0, filled(count, Double.NaN))).isFalse();
  }

  private static double[] filled(int count, double value) {
    return SimpleMatrix.filled(count, 1, value).getDDRM().data;
  }
}
