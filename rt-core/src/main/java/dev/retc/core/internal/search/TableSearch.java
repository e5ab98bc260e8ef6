package dev.retc.core.internal.search;

import dev.retc.core.internal.qp.Cut;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.ListedSchedule;
import dev.retc.core.internal.tables.ScheduleTable;

/**
 * Solves the QP of the schedule with the least {@link TableBounds} bound and sweeps its cut over
 * all the others, until no bound is below the best cost. That settles nearly every decision on a
 * small tree within a few rounds. What it leaves open, the {@link TreeSearch} finishes.
 */
final class TableSearch {
  private static final int FEWEST_ROUNDS = 3;
  private static final int MOST_ROUNDS = 12;

  /** A round pays by the schedules that it rules out, so a longer table gets more. */
  private static final int ROWS_PER_ROUND = 48;

  /** Constraints that lift the root's bound this far, relative to the best schedule's, matter. */
  private static final double STRONG_ROOT = 0.1;

  private final ScaledProblem problem;
  private final Incumbent incumbent;
  private final WorkCounter work;
  private final TableBounds bounds;

  /** The cut from before the first round, kept until constraints prove to matter. */
  private final Cut firstCut;

  private boolean firstCutWaits;

  TableSearch(
      ScaledProblem problem, Incumbent incumbent, WorkCounter work, ScheduleTable[] tables) {
    this.problem = problem;
    this.incumbent = incumbent;
    this.work = work;
    bounds = new TableBounds(problem, tables);
    firstCut = new Cut(incumbent.cut.normal.length);
  }

  /** Returns a lower bound on all schedules that it has not settled. */
  double run(ScheduleTable table, double rootBound) {
    bounds.select(table);
    if (!work.spend(bounds.costUnits())) {
      return 0;
    }
    bounds.sweepCosts();
    firstCutWaits = incumbent.cutIsNew;
    firstCut.copyFrom(incumbent.cut);
    double bound = 0;
    int rounds = Math.min(MOST_ROUNDS, FEWEST_ROUNDS + bounds.rows() / ROWS_PER_ROUND);
    for (int round = 0; round < rounds && work.spend(bounds.searchUnits()); round++) {
      int best = bounds.findBest();
      bound = bounds.least();
      if (bound >= incumbent.ceiling) {
        break;
      }
      boolean rootIsStrong = incumbent.best.exists() || rootBound > STRONG_ROOT * bound;
      if (firstCutWaits && round == 0 && rootIsStrong && sweep(table, firstCut)) {
        firstCutWaits = false;
        continue;
      }
      if (table.directions.length == 0 && bounds.runnerUp() < rootBound && incumbent.isCrowded()) {
        // A QP from scratch would be dear and settle nothing; the walk goes on from the root's.
        incumbent.suggest(table.schedules[best].sends);
        break;
      }
      solve(table, best);
      bound = bounds.runnerUp();
      if (bound >= incumbent.ceiling || !sweepNewCuts(table)) {
        break;
      }
    }
    return bound;
  }

  /** Returns false if the last QP left a cut that the table cannot take. */
  private boolean sweepNewCuts(ScheduleTable table) {
    if (!incumbent.cutIsNew) {
      return true;
    }
    if (!sweep(table, incumbent.cut)) {
      return false;
    }
    firstCutWaits = firstCutWaits && !sweep(table, firstCut);
    return true;
  }

  private void solve(ScheduleTable table, int row) {
    ListedSchedule schedule = table.schedules[row];
    double penalty = problem.penalty(schedule.sends, schedule.finalLevel(problem.tokens));
    if (row < table.optima.length) {
      incumbent.offer(schedule.sends, penalty, table.optima[row]);
    } else {
      incumbent.offer(schedule.sends, penalty);
    }
    bounds.close(row);
  }

  private boolean sweep(ScheduleTable table, Cut cut) {
    return table.directions.length > 0 && work.spend(bounds.cutUnits()) && bounds.sweepCut(cut);
  }
}
