package dev.retc.core.internal.search;

import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.qp.Constraints;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.qp.Limit;
import dev.retc.core.internal.qp.LossyQp;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.MoveRows;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Problem;
import dev.retc.core.internal.tables.ScheduleTable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best schedule and moves by branch and bound. Each stage ends the search if its lower
 * bound reaches the best cost so far:
 *
 * <ol>
 *   <li>the earlier plan's schedule, or else sending at every step, which refutes most bad states;
 *   <li>the most promising schedules, found by the {@link TableSearch} if the tree is small, and
 *       else by the {@link Scout};
 *   <li>the {@link TreeSearch} over all schedules.
 * </ol>
 *
 * <p>If loss is expected, the {@link LossyQp} then chooses the inputs of the best schedule.
 */
public final class Search {
  /** Recovery ends this close to the least cost. Closer would mean a QP for every schedule. */
  private static final double SOFTENED_GAP = 0.01;

  /** Beyond so many typical costs, rounding swamps a move's QPs, and it is left unsettled. */
  private static final double FURTHEST = 1e12;

  private final WorkCounter work = new WorkCounter();
  private final double[] noSlacks = new double[0];
  private final boolean hasMargins;
  private final ScaledProblem scaled;
  private final DualQp qp;
  private final Incumbent incumbent;
  private final PathQp path;
  private final Scout scout;
  private final TreeSearch tree;
  private final @Nullable TableSearch tables;
  private final @Nullable LossyQp lossy;

  public Search(Specification spec, Phase[] phases) {
    hasMargins = spec.hasMargins;
    scaled = new ScaledProblem(spec, phases[0]);
    qp = new DualQp(phases, work);
    incumbent = new Incumbent(scaled, qp, phases[0], work);
    path = new PathQp(qp, phases, work);
    TreeWalk walk =
        new TreeWalk(scaled, new PathBounds(qp.drift, phases), path, incumbent.favoursHold, work);
    scout = new Scout(walk, incumbent, work);
    tree = new TreeSearch(scaled, walk, path, incumbent, work);
    ScheduleTable[] all =
        Arrays.stream(phases)
            .flatMap(Phase::problems)
            .map(problem -> problem.objective.table)
            .filter(Objects::nonNull)
            .toArray(ScheduleTable[]::new);
    lossy = spec.loss > 0 ? new LossyQp(spec, phases[0], qp, work) : null;
    tables = all.length == 0 ? null : new TableSearch(scaled, incumbent, work, all);
  }

  /**
   * Solves a problem around an aim, from {@code guess} if that has steps.
   *
   * <p>In two cases the guess's QP is finished whatever the limit: under bounded errors only it is
   * sure to be feasible, and in a move only it brings the steady state nearer.
   */
  public Solution solve(Problem problem, Aim aim, Start start, Schedule guess, Limit limit) {
    pose(problem, aim, start, noSlacks, 0);
    if (!hasMargins && !problem.isMove()) {
      work.limitTo(limit);
    }
    return allowForLoss(run(guess, limit));
  }

  /** The same for the softened problem, with a value or {@link Constraints#FREE} for each slack. */
  public Solution solveSoftened(
      double[] slacks, Aim aim, Start start, Schedule guess, Limit limit) {
    pose(start.phase.softened(aim), aim, start, slacks, SOFTENED_GAP);
    work.limitTo(limit);
    Solution best = run(guess, limit);
    // Without a terminal set, a search only measures how far the bounds must bend.
    return slacks[MoveRows.TERMINAL] == Constraints.DROPPED ? best : allowForLoss(best);
  }

  /** Only a first input that is sent can change. This QP is finished whatever the limit. */
  private Solution allowForLoss(Solution best) {
    if (lossy != null && best.exists() && best.schedule.sends[0]) {
      work.start();
      if (lossy.solve(scaled.phase, scaled.prediction, best.schedule.sends)) {
        best.take(best.schedule.sends, qp.constraints, lossy.dual);
      }
    }
    return best;
  }

  private void pose(Problem problem, Aim aim, Start start, double[] slacks, double gap) {
    scaled.pose(problem.objective, aim, start);
    qp.pose(problem, scaled.z, aim.steady, slacks);
    incumbent.start(gap);
    path.start();
    work.start();
  }

  private Solution run(Schedule guess, Limit limit) {
    double openBound = Double.POSITIVE_INFINITY;
    if (scaled.prediction.lead > 0 && scaled.floor > FURTHEST * scaled.phase.typicalCost) {
      openBound = 0;
    } else if (scaled.highestLevel >= scaled.phase.terminalLevel) {
      tryGuess(guess);
      work.limitTo(limit);
      double rootBound = incumbent.best.exists() ? 0 : tree.relaxRoot();
      openBound = Math.min(narrow(rootBound), incumbent.unsettled);
    }
    incumbent.best.close(openBound, incumbent.ceiling, work);
    return incumbent.best;
  }

  private void tryGuess(Schedule guess) {
    Phase phase = scaled.phase;
    long level = guess.steps() == 0 ? -1 : guess.finalLevel(scaled.bucket, scaled.tokens);
    if (level >= phase.terminalLevel && scaled.keepAlive.isKept(guess.sends, phase)) {
      guess.addTo(qp.hints);
      incumbent.offer(guess.sends, scaled.penalty(guess.sends, level));
    }
  }

  /** Returns a lower bound on the schedules that it leaves unsettled. */
  private double narrow(double rootBound) {
    double bound = rootBound;
    ScheduleTable table = scaled.objective.table;
    if (isOpen(bound)) {
      bound =
          Math.max(
              bound, table != null && tables != null ? tables.run(table, rootBound) : scout.run());
    }
    if (isOpen(bound)) {
      tree.exhaust();
      return work.exhausted() ? bound : Double.POSITIVE_INFINITY;
    }
    return bound;
  }

  private boolean isOpen(double bound) {
    return !(bound >= incumbent.ceiling) && !work.exhausted();
  }
}
