package dev.retc.core.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.Recovery;
import dev.retc.core.Status;
import dev.retc.core.internal.tables.Phase;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OptimalityTest {
  /**
   * Four in seven have a noise term and four in eleven a price, which mix with the tests' other
   * choices by the seed.
   */
  private static RandomDesign design(int seed) {
    RandomDesign design = seed % 7 < 4 ? new RandomDesign(seed).noisy() : new RandomDesign(seed);
    return seed % 11 < 4 ? design.set("send cost", Math.pow(10, seed % 4 - 3)) : design;
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void coldDecisionsMatchBruteForceOnBothSidesOfTheEdge(int seed) {
    RandomDesign design = seed % 5 == 0 ? design(seed) : design(seed).constrained();
    design.set("keep-alive", seed % 4 == 0 ? design.bucket.basePeriod() + seed % 3 : 0);
    ClosedLoop table = design.loop(true);
    ClosedLoop tree = design.loop(false);
    ClosedLoop bare = new ClosedLoop(design.spec(), design.phases(false, false), System::nanoTime);
    for (double share : new double[] {1e-200, 0.01, 0.5, 0.8, 0.95, 0.999, 1.001, 1.1}) {
      RandomDesign.Start start = design.edge(table).scaled(share);
      double optimum = new BruteForce(design).optimum(start);
      check(start.solveWith(table), optimum);
      check(start.solveWith(tree), optimum);
      check(start.solveWith(bare), optimum);
    }
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void warmDecisionsMatchBruteForceUnderDisturbances(int seed) {
    RandomDesign design = design(seed).constrained();
    BruteForce reference = new BruteForce(design);
    ClosedLoop loop = design.loop(seed % 2 == 0);
    RandomDesign.Start start = design.edge(loop).scaled(0.9);
    loop.recovery = Recovery.NEVER;
    loop.reset(start.k(), start.tokens(), start.w());
    for (int i = 0; i < 8; i++) {
      loop.step(start.x());
      check(loop.plan, reference.optimum(start));
      double[] u = loop.plan.inputs[0].clone();
      SimpleMatrix z =
          reference.held.mult(new SimpleMatrix(new RandomDesign.Start(0, 0, start.x(), u).z()));
      double[] x = new double[design.n];
      Arrays.setAll(x, j -> z.get(j) * (1 + 0.1 * design.random.nextGaussian()));
      start = new RandomDesign.Start(loop.state.step(), loop.state.tokens(), x, u);
    }
  }

  /** Without brute force there is time for far more states. */
  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void tableAndTreeAgreeNearTheEdge(int seed) {
    RandomDesign design = design(seed).constrained();
    design.set("horizon", design.number("horizon") + seed % 5);
    ClosedLoop table = design.loop(true);
    ClosedLoop tree = design.loop(false);
    for (int ray = 0; ray < 40; ray++) {
      RandomDesign.Start edge = design.edge(table);
      for (double share = 0.32; share < 1.1; share += 0.05) {
        check(edge.scaled(share).solveWith(table), edge.scaled(share).solveWith(tree).cost);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void searchThatIsCutShortStillBoundsTheOptimum(int seed) {
    RandomDesign design = design(seed).constrained();
    ClosedLoop loop = design.loop(seed % 2 == 0);
    RandomDesign.Start start = design.edge(loop).scaled(0.1 + 0.8 * design.random.nextDouble());
    double optimum = new BruteForce(design).optimum(start);
    for (int limit = 0; limit < 3000; limit += 1 + limit / 2) {
      loop.workLimit = limit;
      Plan plan = start.solveWith(loop);
      assertThat(plan.cost).isGreaterThanOrEqualTo(optimum * (1 - 1e-7));
      if (plan.status.hasPlan()) {
        assertThat(plan.cost - plan.gap).isLessThanOrEqualTo(optimum * (1 + 1e-7));
      }
    }
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void ellipsoidDecisionsMatchBruteForce(int seed) {
    RandomDesign design = design(seed).constrained().round();
    design.set("horizon", Math.min(5, design.number("horizon")));
    ClosedLoop table = design.loop(true);
    ClosedLoop tree = design.loop(false);
    for (double share : new double[] {0.5, 0.9, 0.99, 1.02}) {
      RandomDesign.Start start = design.edge(table).scaled(share);
      double optimum = new BruteForce(design).optimum(start);
      check(start.solveWith(table), optimum);
      check(start.solveWith(tree), optimum);
    }
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void movesMatchBruteForce(int seed) {
    RandomDesign design = design(seed).constrained().moving();
    design.set("horizon", Math.min(6, design.number("horizon")));
    Phase[] phases = design.phases(true, seed % 2 == 0);
    ClosedLoop loop = new ClosedLoop(design.spec(), phases, System::nanoTime);
    loop.recovery = Recovery.NEVER;
    for (double share : new double[] {1.01, 1.5, 3, 10}) {
      RandomDesign.Start edge = design.edge(loop).scaled(share);
      if (edge.solveWith(loop).status.hasPlan()) {
        continue;
      }
      BruteForce reference =
          new BruteForce(design)
              .moving(phases[(int) (edge.k() % phases.length)].typicalCost * 1e-4);
      loop.reset(edge.k(), edge.tokens(), edge.w());
      loop.step(edge.x());
      loop.plan.cost += reference.priceOf(loop.plan.theta, 0);
      check(loop.plan, reference.optimum(edge));
    }
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void firstUpdateUnderLossIsThatOfItsSchedulesRecursion(int seed) {
    RandomDesign design = new RandomDesign(seed).noisy().set("loss", 0.1 + seed % 4 * 0.1);
    Phase[] phases = design.phases(seed % 2 == 0);
    ClosedLoop loop = new ClosedLoop(design.spec(), phases, System::nanoTime);
    for (int i = 0; i < 10; i++) {
      RandomDesign.Start start = design.start();
      Phase phase = phases[(int) (start.k() % phases.length)];
      Plan plan = start.solveWith(loop);
      if (plan.status.hasPlan() && plan.schedule.sends[0]) {
        assertThat(plan.inputs[0])
            .containsExactly(
                new BruteForce(design)
                    .firstUpdate(start, plan.schedule.sends, phase.steps, phase.terminalIndex),
                within(1e-8));
      } else {
        check(plan, new BruteForce(design).optimum(start));
      }
    }
  }

  /**
   * Which columns are stored depends on the heap, and must not change what a limit lets through.
   */
  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void storedAndComputedColumnsGiveTheSameDecisionsAtAnyLimit(int seed) {
    RandomDesign design = design(seed).constrained().moving();
    ClosedLoop stored = design.loop(seed % 2 == 0);
    ClosedLoop computed =
        new ClosedLoop(design.spec(), design.phases(seed % 2 == 0, false), System::nanoTime);
    RandomDesign.Start start = design.edge(stored).scaled(0.5 + seed % 3);
    for (int limit = 0; limit < 10_000; limit += 1 + limit / 2) {
      stored.workLimit = limit;
      computed.workLimit = limit;
      assertThat(start.recoverWith(computed).cost).isEqualTo(start.recoverWith(stored).cost);
      assertThat(computed.budget.spent).isEqualTo(stored.budget.spent);
    }
  }

  static void check(Plan plan, double optimum) {
    assertThat(plan.status)
        .as("optimum %s, found %s", optimum, plan.cost)
        .isEqualTo(Double.isFinite(optimum) ? Status.OPTIMAL : Status.INFEASIBLE);
    if (Double.isFinite(optimum)) {
      assertThat(plan.cost).isCloseTo(optimum, within(1e-7 * optimum));
    }
  }
}
