package dev.retc.core.internal.loop;

import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.qp.Constraints;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.search.Search;
import dev.retc.core.internal.search.Solution;
import dev.retc.core.internal.search.Start;
import dev.retc.core.internal.tables.MoveRows;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Problem;
import java.util.Arrays;

/**
 * Finds a plan where the constraints allow none. It first passes over what no input can change, and
 * then gives up the terminal set. If that is not enough, it bends state bounds: only ones that
 * cannot be kept beside the others, and as little as may be. With stability first, the bounds give
 * way with the terminal set.
 */
final class Relaxation {
  /** A plan gets this much more than the least bend, or there would be only one to choose from. */
  private static final double ROOM = 1 + 1e-4;

  private final Search search;
  private final PlanWriter writer;
  private final Budget budget;

  /** Each slack: as the next search is told, as in the best plan, and whether it has to be so. */
  private final double[] slacks;

  private final double[] bends;
  private final boolean[] needed;

  Relaxation(Specification spec, Phase phase, Search search, Budget budget) {
    this.search = search;
    this.budget = budget;
    writer = new PlanWriter(spec);
    slacks = new double[1 + phase.softened.rows.variables - phase.move.rows.variables];
    bends = new double[slacks.length];
    needed = new boolean[slacks.length];
  }

  /**
   * Writes a plan, unless the work runs out or the inputs' own limits conflict. A search with a
   * free slack takes the near aim, since the far one would pull the slack wide. It changes the
   * guess.
   */
  boolean solve(Aim far, Aim near, Start start, Schedule guess, Plan plan) {
    Arrays.fill(bends, 0);
    if (keepBends(far, near, start, guess, bends.length == 1, plan)) {
      return true;
    }
    Arrays.fill(bends, 1);
    if (bends.length == 1 || !shrinkBends(MoveRows.TERMINAL, near, start, guess, plan)) {
      return false;
    }
    Arrays.fill(needed, false);
    // Each round settles one bound, so there are at most as many as bounds.
    for (int bound = leastOpenBend(); bound >= 0; bound = leastOpenBend()) {
      needed[bound] = !shrinkBends(bound, near, start, guess, plan);
    }
    keepBends(far, near, start, guess, true, plan);
    return true;
  }

  /** Looks for the best plan within the present bends: in the terminal set, or else near it. */
  private boolean keepBends(
      Aim far, Aim near, Start start, Schedule guess, boolean last, Plan plan) {
    for (int i = 0; i < bends.length; i++) {
      slacks[i] = ROOM * bends[i];
    }
    return search(0, far, start, guess, false, plan)
        || search(Constraints.FREE, near, start, guess, last, plan);
  }

  /** Looks for the least bends, with no terminal set, that spare {@code kept} and unbent bounds. */
  private boolean shrinkBends(int kept, Aim aim, Start start, Schedule guess, Plan plan) {
    for (int i = 0; i < bends.length; i++) {
      slacks[i] = i != kept && bends[i] > 0 ? Constraints.FREE : 0;
    }
    return search(Constraints.DROPPED, aim, start, guess, false, plan);
  }

  /** Takes the plan and the bends that were free, if there is a solution. */
  private boolean search(
      double terminal, Aim aim, Start start, Schedule guess, boolean last, Plan plan) {
    slacks[MoveRows.TERMINAL] = terminal;
    Problem problem = start.phase.softened(aim);
    Solution solution = search.solveSoftened(slacks, aim, start, guess, budget.share(last));
    budget.charge(solution);
    if (solution.exists()) {
      writer.write(solution, problem, aim.steady, start, null, plan);
      guess.copyFrom(solution.schedule, 0);
      for (int i = 0; i < bends.length; i++) {
        bends[i] = Math.max(0, solution.variable(problem.rows.variables - bends.length + i));
      }
    }
    return solution.exists();
  }

  /** The least bent bound that may yet be kept, or −1. The last one is known to be needed. */
  private int leastOpenBend() {
    int least = -1;
    int bent = 0;
    for (int i = MoveRows.TERMINAL + 1; i < bends.length; i++) {
      bent += bends[i] > 0 ? 1 : 0;
      if (bends[i] > 0 && !needed[i] && (least < 0 || bends[i] < bends[least])) {
        least = i;
      }
    }
    return bent > 1 ? least : -1;
  }
}
