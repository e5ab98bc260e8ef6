package dev.retc.core;

/**
 * Solves the QP of the schedule with the least {@link Screen} bound and sweeps its cut over all the
 * others, until no bound is below the best cost. That settles nearly every decision on a small tree
 * within a few rounds. What it leaves open, the {@link TreeSearch} finishes.
 */
final class TableSearch {
  private static final int MOST_ROUNDS = 12;

  /** Constraints that lift the root's bound this far, relative to the best schedule's, matter. */
  private static final double STRONG_ROOT = 0.1;

  private final Question question;
  private final Incumbent incumbent;
  private final Work work;
  private final Screen screen;

  /** The cut from before the first round, kept until constraints prove to matter. */
  private final Cut firstCut;

  TableSearch(Question question, Incumbent incumbent, Work work, ScheduleTable[] tables) {
    this.question = question;
    this.incumbent = incumbent;
    this.work = work;
    screen = new Screen(question, tables);
    firstCut = new Cut(question.mostVariables);
  }

  /** Returns a lower bound on all schedules that it has not settled. */
  double run(ScheduleTable table, double rootBound) {
    screen.select(table);
    if (!work.spend(screen.costUnits())) {
      return 0;
    }
    screen.sweepCosts();
    boolean firstCutWaits = incumbent.freshCut;
    firstCut.copyFrom(incumbent.cut);
    double bound = 0;
    for (int round = 0; round < MOST_ROUNDS && work.spend(screen.searchUnits()); round++) {
      int best = screen.findBest();
      bound = screen.least();
      if (bound >= incumbent.ceiling) {
        break;
      }
      boolean rootIsStrong = incumbent.best.steps > 0 || rootBound > STRONG_ROOT * bound;
      if (firstCutWaits && round == 0 && rootIsStrong && sweep(table, firstCut)) {
        firstCutWaits = false;
        continue;
      }
      bound = Math.min(solve(table, best), screen.runnerUp());
      if (bound >= incumbent.ceiling || (incumbent.freshCut && !sweep(table, incumbent.cut))) {
        break;
      }
      if (firstCutWaits && incumbent.freshCut) {
        firstCutWaits = !sweep(table, firstCut);
      }
    }
    return bound;
  }

  /**
   * Stops the QP once it has about doubled the cost, and leaves the schedule open. The cut from
   * there says more about the other schedules than a proof that this one is infeasible would.
   */
  private double solve(ScheduleTable table, int row) {
    ListedSchedule schedule = table.schedules[row];
    double enough = question.floor + 2 * screen.least();
    double bound =
        incumbent.offer(
            schedule.sends,
            question.penalty(schedule.finalLevel(question.tokens)),
            table.directions.length > 0 && enough > 0 ? enough : Double.POSITIVE_INFINITY);
    screen.setBound(row, bound);
    return bound;
  }

  private boolean sweep(ScheduleTable table, Cut cut) {
    return table.directions.length > 0 && work.spend(screen.cutUnits()) && screen.sweepCut(cut);
  }
}
