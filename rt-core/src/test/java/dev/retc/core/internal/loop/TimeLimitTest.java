package dev.retc.core.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.Status;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.Phase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The clock is a fake one, on which each reading takes a microsecond. */
class TimeLimitTest {
  private static final long READING = 1000;

  /** Close to the end of a long, since only differences of System.nanoTime mean anything. */
  private long now = Long.MAX_VALUE - 20 * READING;

  private ClosedLoop loop(RandomDesign design, int seed) {
    return new ClosedLoop(
        design.spec(), design.phases(Phase.Storage.values()[seed % 3]), () -> now += READING);
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void searchStopsAtTheFirstReadingPastItsLimitAndStillBoundsTheOptimum(int seed) {
    RandomDesign design = new RandomDesign(seed).constrained();
    ClosedLoop loop = loop(design, seed);
    RandomDesign.Start start = design.edge(loop).scaled(0.97);
    long before = now;
    double optimum = start.solveWith(loop).cost();
    long work = loop.outcome.work();
    assertThat(now).as("no reading without a limit").isEqualTo(before);
    for (int readings = 0; readings < 10_000; readings += 1 + readings) {
      loop.setTimeLimit(readings * READING);
      before = now;
      Outcome outcome = start.solveWith(loop);
      assertThat(now - before).isLessThanOrEqualTo((readings + 2) * READING);
      assertThat(outcome.work())
          .isLessThanOrEqualTo(readings * 2L * WorkCounter.UNITS_BETWEEN_READINGS);
      assertThat(outcome.wasCutShort())
          .isEqualTo(outcome.status() == Status.FEASIBLE || outcome.status() == Status.UNKNOWN);
      assertThat(outcome.cost()).isGreaterThanOrEqualTo(optimum * (1 - 1e-7));
      if (outcome.status().hasPlan()) {
        assertThat(outcome.cost() - outcome.gap()).isLessThanOrEqualTo(optimum * (1 + 1e-7));
      }
    }
    assertThat(loop.outcome.work()).isEqualTo(work);
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void recoveryKeepsTheLimitAndStillHasAPlan(int seed) {
    RandomDesign design = new RandomDesign(seed).constrained();
    ClosedLoop loop = loop(design, seed);
    RandomDesign.Start far = design.edge(loop).scaled(1.5);
    for (int readings = 0; readings < 100; readings += 1 + readings) {
      loop.setTimeLimit(readings * READING);
      long before = now;
      assertThat(loop.solve(far.k(), far.tokens(), far.x(), far.w(), true).status().hasPlan())
          .isTrue();
      // Each search that is left looks twice, and gives up.
      assertThat(now - before).isLessThanOrEqualTo((readings + 2 * (6 + 2 * design.n)) * READING);
    }
  }
}
