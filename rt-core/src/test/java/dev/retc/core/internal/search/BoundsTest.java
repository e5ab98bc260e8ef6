package dev.retc.core.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.internal.loop.RandomDesign;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.qp.Cut;
import dev.retc.core.internal.qp.DualPoint;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.ListedSchedule;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Problem;
import dev.retc.core.internal.tables.ScheduleTable;
import dev.retc.core.internal.tables.Subtree;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A bound that is too high silently loses the optimum, and one that is far too low loses speed. */
class BoundsTest {
  private final WorkCounter work = new WorkCounter();
  private Phase phase;
  private ScaledProblem problem;
  private DualQp qp;
  private DualPoint dual;
  private ListedSchedule[] schedules;

  /** Poses a problem, with or without constraints, whose tree has several schedules. */
  private void pose(int seed, boolean constrained) {
    RandomDesign design = new RandomDesign(seed).set("horizon", 8).set("bucket weight", 0);
    Phase[] phases = (constrained ? design.constrained() : design).phases(true);
    SteadyState origin = new SteadyState(design.spec());
    Problem exact = phases[0].around(origin);
    if (exact.objective.table == null) {
      pose(seed + 10_000, constrained);
      return;
    }
    Specification spec = design.spec();
    phase = phases[0];
    schedules = exact.objective.table.schedules;
    Start initial = new Start(spec, phase);
    RandomDesign.Start start = design.start().scaled(0.5);
    initial.set(
        phase,
        spec.timetable.bucket().size(),
        start.x(),
        start.w(),
        KeepAlive.NEVER_DUE,
        KeepAlive.NEVER_DUE);
    problem = new ScaledProblem(spec, phase);
    problem.pose(exact.objective, new Aim(design.spec(), origin), initial);
    qp = new DualQp(phases, work);
    dual = new DualPoint(phase.mostVariables(), work);
    qp.pose(exact, problem.z, origin, new double[0]);
    work.start();
  }

  private double optimum(ListedSchedule schedule) {
    qp.solve(dual, schedule.sends, Double.POSITIVE_INFINITY);
    return dual.value();
  }

  private double pathBound(boolean[] sends, Cut cut) {
    PathBounds path = new PathBounds(qp.drift, new Phase[] {phase});
    path.start(problem.objective);
    path.adopt(cut, 0);
    Subtree node = phase.root;
    int inputs = problem.prediction.inputs;
    int offset = 0;
    int depth = 0;
    for (int t = 0; t < sends.length; t++) {
      offset += sends[t] ? (int) node.sendOffset : 0;
      for (int row = t * inputs; !sends[t] && row < (t + 1) * inputs; row++) {
        path.hold(depth++, row, offset, Double.POSITIVE_INFINITY);
        offset += problem.prediction.moves - row;
      }
      node = sends[t] ? node.send : node.hold;
    }
    return path.bound(depth);
  }

  /** Calls the check with each open row's bound and optimum, in the order of the bounds. */
  private void forTableBounds(Cut cut, BiConsumer<Double, Double> check) {
    TableBounds bounds = new TableBounds(problem, new ScheduleTable[] {problem.objective.table});
    bounds.select(problem.objective.table);
    bounds.sweepCosts();
    bounds.sweepCut(cut);
    int rows = 0;
    for (int row = bounds.findBest(); Double.isFinite(bounds.least()); row = bounds.findBest()) {
      check.accept(bounds.least(), optimum(schedules[row]));
      bounds.close(row);
      rows++;
    }
    assertThat(rows).isPositive();
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void withoutConstraintsBothBoundsAreTheCost(int seed) {
    pose(seed, false);
    Cut none = new Cut(problem.prediction.moves);
    double largest = Arrays.stream(schedules).mapToDouble(this::optimum).max().orElseThrow();
    for (ListedSchedule schedule : schedules) {
      assertThat(pathBound(schedule.sends, none))
          .isCloseTo(optimum(schedule), within(1e-9 * largest));
    }
    forTableBounds(
        none, (bound, optimum) -> assertThat(bound).isBetween(optimum - 1e-2 * largest, optimum));
  }

  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void noCutLiftsABoundAboveTheOptimumAndASchedulesOwnReachesIt(int seed) {
    pose(seed, true);
    Cut cut = new Cut(problem.prediction.moves);
    for (int s = 0; s < schedules.length; s += 1 + schedules.length / 4) {
      double own = optimum(schedules[s]);
      if (qp.constraints.writeCut(dual, cut) && Double.isFinite(own)) {
        assertThat(pathBound(schedules[s].sends, cut)).isGreaterThan(0.9 * own);
      }
      for (ListedSchedule other : schedules) {
        assertThat(pathBound(other.sends, cut)).isLessThanOrEqualTo(optimum(other) * (1 + 1e-9));
      }
      forTableBounds(cut, (bound, optimum) -> assertThat(bound).isLessThanOrEqualTo(optimum));
    }
  }
}
