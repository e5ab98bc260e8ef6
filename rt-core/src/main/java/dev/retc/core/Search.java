package dev.retc.core;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best schedule and moves by branch and bound. Each stage ends the search if its lower
 * bound reaches the best cost so far:
 *
 * <ol>
 *   <li>the earlier plan's schedule, or else sending at every step, which refutes most bad states;
 *   <li>the {@link TableSearch}, if the tree is small;
 *   <li>the {@link TreeSearch}, once for the most promising schedule and then for all.
 * </ol>
 */
final class Search {
  final Work work = new Work();
  final Incumbent incumbent;

  private final Question question;
  private final ConstraintCheck check;
  private final DualQp qp;
  private final TreeSearch tree;
  private final @Nullable TableSearch tables;

  Search(Question question, Phase[] phases) {
    this.question = question;
    check = new ConstraintCheck(phases);
    qp = new DualQp(question, check, work);
    incumbent = new Incumbent(question, qp);
    tree = new TreeSearch(question, incumbent, work);
    ScheduleTable[] all =
        Arrays.stream(phases)
            .map(phase -> phase.table)
            .filter(Objects::nonNull)
            .toArray(ScheduleTable[]::new);
    tables = all.length == 0 ? null : new TableSearch(question, incumbent, work, all);
  }

  /**
   * Answers the question as posed, starting from {@code guess} if that has any steps. Returns a
   * lower bound on what has not been settled; if it reaches the incumbent's ceiling, all has been.
   */
  double run(long workLimit, Plan guess) {
    work.start(workLimit);
    incumbent.start();
    if (question.highestLevel < question.phase.terminalLevel) {
      return Double.POSITIVE_INFINITY;
    }
    check.start(question);
    qp.clearHints();
    long level = guess.steps == 0 ? -1 : guess.finalLevel(question.bucket, question.tokens);
    if (level >= question.phase.terminalLevel && question.situation.keepsAlive(guess.sends)) {
      for (int i = 0; i < guess.activeCount; i++) {
        qp.hint(guess.active[i]);
      }
      incumbent.offer(guess.sends, question.penalty(level), Double.POSITIVE_INFINITY);
    }
    double bound = narrow(incumbent.best.steps > 0 ? 0 : incumbent.relax(guess.sends, 0, 0));
    return Math.min(bound, incumbent.unsettled);
  }

  private double narrow(double rootBound) {
    double bound = rootBound;
    ScheduleTable table = question.phase.table;
    if (isOpen(bound) && table != null && tables != null) {
      bound = Math.max(bound, tables.run(table, rootBound));
    }
    if (isOpen(bound)) {
      bound = Math.max(bound, tree.scout());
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
