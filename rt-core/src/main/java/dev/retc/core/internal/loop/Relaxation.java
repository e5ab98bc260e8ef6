package dev.retc.core.internal.loop;

import dev.retc.core.internal.qp.Slacks;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.search.Search;
import dev.retc.core.internal.search.Solution;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.SoftRows;
import java.util.Arrays;

/**
 * Finds a plan where the exact problem has none. It gives up the terminal set first. If that is not
 * enough, it bends state bounds: only ones that cannot be kept beside the others, and as little as
 * may be.
 */
final class Relaxation {
  /**
   * The bends' squares are this close to their least. Closer would mean a QP for every schedule.
   */
  private static final double GAP = 0.01;

  /**
   * The last search gets this much more than the least bend, or it would have a single plan to
   * choose from.
   */
  private static final double ROOM = 1 + 1e-4;

  /** A slack so large that its rows never count. */
  private static final double DROPPED = 1e30;

  private final Search search;
  private final PlanWriter writer;
  private final Budget budget;
  private final Slacks slacks;

  /**
   * The slacks of the best plan so far, and which of them it has proved impossible to do without.
   */
  private final double[] bends;

  private final boolean[] needed;

  Relaxation(Phase longest, Search search, PlanWriter writer, Budget budget) {
    this.search = search;
    this.writer = writer;
    this.budget = budget;
    int count = longest.softRows.variables - longest.prediction.moves;
    slacks = new Slacks(count);
    bends = new double[count];
    needed = new boolean[count];
  }

  /**
   * Writes a plan, unless the work runs out or the inputs' own limits conflict. It changes the
   * guess.
   */
  boolean solve(Schedule guess, Plan plan) {
    Arrays.fill(bends, 0);
    boolean hasBounds = bends.length > 1;
    if (keepBends(hasBounds ? budget.grantHalf() : budget.grantRest(), guess, plan)) {
      return true;
    }
    Arrays.fill(bends, 1);
    if (!hasBounds || !shrinkBends(SoftRows.TERMINAL, budget.grantHalf(), guess, plan)) {
      return false;
    }
    Arrays.fill(needed, false);
    // Each round settles one bound, so there are at most as many as bounds.
    for (int bound = leastOpenBend(); bound >= 0; bound = leastOpenBend()) {
      needed[bound] = !shrinkBends(bound, budget.grantHalf(), guess, plan);
    }
    keepBends(budget.grantRest(), guess, plan);
    return true;
  }

  /** Looks for the best plan within the present bends, with a soft terminal set. */
  private boolean keepBends(long units, Schedule guess, Plan plan) {
    for (int i = 0; i < bends.length; i++) {
      slacks.fix(i, ROOM * bends[i]);
    }
    slacks.free(SoftRows.TERMINAL);
    return take(search.softened(slacks, 0, units, guess), guess, plan);
  }

  /**
   * Looks for the least bends, with no terminal set, that leave {@code kept} and all unbent bounds
   * alone.
   */
  private boolean shrinkBends(int kept, long units, Schedule guess, Plan plan) {
    for (int i = 0; i < bends.length; i++) {
      if (i != kept && bends[i] > 0) {
        slacks.free(i);
      } else {
        slacks.fix(i, 0);
      }
    }
    slacks.fix(SoftRows.TERMINAL, DROPPED);
    Solution solution = search.softened(slacks, GAP, units, guess);
    for (int i = 0; i < bends.length && solution.exists(); i++) {
      bends[i] = Math.max(0, solution.further(i));
    }
    return take(solution, guess, plan);
  }

  private boolean take(Solution solution, Schedule guess, Plan plan) {
    budget.charge(search);
    if (solution.exists()) {
      writer.write(solution, plan);
      guess.copyFrom(solution.schedule, 0);
    }
    return solution.exists();
  }

  /**
   * The least bent bound that may yet be kept, or −1. The last that is bent is known to be needed.
   */
  private int leastOpenBend() {
    int least = -1;
    int bent = 0;
    for (int i = SoftRows.TERMINAL + 1; i < bends.length; i++) {
      bent += bends[i] > 0 ? 1 : 0;
      if (bends[i] > 0 && !needed[i] && (least < 0 || bends[i] < bends[least])) {
        least = i;
      }
    }
    return bent > 1 ? least : -1;
  }
}
