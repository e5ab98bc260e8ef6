package dev.retc.core.internal.search;

import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.Timetable;
import dev.retc.core.internal.qp.Deadline;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.qp.Slacks;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.ConstraintRows;
import dev.retc.core.internal.tables.Phase;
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
 *       else by a first walk;
 *   <li>the {@link TreeSearch} over all schedules, with the {@link PathQp}.
 * </ol>
 */
public final class Search {
  private final WorkCounter work;
  private final Timetable timetable;
  private final boolean tightened;
  private final ScaledProblem problem;
  private final DualQp qp;
  private final Incumbent incumbent;
  private final TreeSearch tree;
  private final @Nullable TableSearch tables;

  /** A lower bound on the schedules that the last run left unsettled. */
  private double openBound;

  public Search(Specification spec, Phase[] phases, InitialCondition initial, Deadline deadline) {
    work = new WorkCounter(deadline);
    timetable = spec.timetable;
    tightened = spec.tightened;
    problem = new ScaledProblem(spec, initial);
    qp = new DualQp(phases, work);
    incumbent = new Incumbent(problem, qp, phases[0]);
    tree = new TreeSearch(problem, incumbent, work, new PathBounds(qp.drift(), phases));
    ScheduleTable[] all =
        Arrays.stream(phases)
            .map(phase -> phase.table)
            .filter(Objects::nonNull)
            .toArray(ScheduleTable[]::new);
    tables = all.length == 0 ? null : new TableSearch(problem, incumbent, work, all);
  }

  /**
   * Solves the exact problem for the initial condition as it is now, from {@code guess} if that has
   * steps.
   */
  public Solution exact(long workLimit, Schedule guess) {
    pose(problem.phase().rowsAround(problem.initial.target), 0);
    // Under disturbances only the guess is sure to be feasible, so no limit may cut its QP short.
    return run(tightened, workLimit, guess);
  }

  /** Finds a plan to any target, with a cost within a share {@code gap} of the least. */
  public Solution withFreeTarget(double gap, long workLimit, Schedule guess) {
    pose(problem.phase().freeTarget.rows, gap);
    return run(false, workLimit, guess);
  }

  /** The same for the softened problem with these slacks. */
  public Solution softened(Slacks slacks, double gap, long workLimit, Schedule guess) {
    pose(problem.phase().softRows, gap);
    qp.restrict(slacks);
    return run(false, workLimit, guess);
  }

  private void pose(ConstraintRows rows, double gap) {
    problem.pose();
    incumbent.start(gap);
    qp.pose(problem.phase().prediction, rows, problem.z, problem.initial.target);
  }

  private Solution run(boolean guessIsExempt, long workLimit, Schedule guess) {
    work.start();
    if (!guessIsExempt) {
      work.limitTo(workLimit);
    }
    openBound = Double.POSITIVE_INFINITY;
    if (problem.highestLevel() >= problem.phase().terminalLevel) {
      tryGuess(guess);
      work.limitTo(workLimit);
      double rootBound = incumbent.best.exists() ? 0 : incumbent.relaxRoot();
      openBound = Math.min(narrow(rootBound), incumbent.unsettled());
    }
    return incumbent.best;
  }

  /** Whether the last run proved its solution optimal, or that there is none. */
  public boolean isSettled() {
    return openBound >= incumbent.ceiling();
  }

  /** A cost, in the user's units, that no plan of the last run's problem is below. */
  public double lowerBound() {
    return problem.unscaled(problem.floor() + (isSettled() ? 0 : openBound))
        + problem.phase().noise.least
        + timetable.bucketCost(problem.highestLevel());
  }

  /** Whether a limit ended the last run before it was settled. */
  public boolean wasCutShort() {
    return work.exhausted() && !isSettled();
  }

  /** The units that the last run spent. */
  public long work() {
    return work.used();
  }

  private void tryGuess(Schedule guess) {
    Phase phase = problem.phase();
    long level = guess.steps() == 0 ? -1 : guess.finalLevel(problem.bucket, problem.tokens());
    if (level >= phase.terminalLevel && problem.initial.keepAlive.isKept(guess.sends, phase)) {
      guess.hintTo(qp);
      incumbent.offer(guess.sends, problem.penalty(guess.sends, level));
    }
  }

  private double narrow(double rootBound) {
    double bound = rootBound;
    ScheduleTable table = problem.phase().table;
    if (isOpen(bound)) {
      bound =
          Math.max(
              bound, table != null && tables != null ? tables.run(table, rootBound) : tree.scout());
    }
    if (isOpen(bound)) {
      tree.exhaust();
      return work.exhausted() ? bound : Double.POSITIVE_INFINITY;
    }
    return bound;
  }

  private boolean isOpen(double bound) {
    return !(bound >= incumbent.ceiling()) && !work.exhausted();
  }
}
