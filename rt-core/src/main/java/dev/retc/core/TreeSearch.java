package dev.retc.core;

/**
 * Walks the schedule tree depth first, early transmissions first, and skips every subtree whose
 * {@link Sweep} bound reaches the best cost so far. It visits each node at most once and recurses
 * no deeper than the horizon.
 */
final class TreeSearch {
  /**
   * Once a send has cost this much work, the bounds are evidently weak here, and a QP over all that
   * follows the sibling hold is likely to pay: it refutes the subtree or gives a cut made for it.
   */
  private static final int WORK_BEFORE_RELAXING = 300;

  private static final int FEWEST_SCHEDULES_TO_RELAX = 16;

  private final Question question;
  private final Incumbent incumbent;
  private final Work work;
  private final Sweep sweep;
  private final TokenBucket bucket;
  private final int inputs;
  private final boolean[] sends;

  private final boolean[] scouted;
  private double scoutedBound;
  private double scoutedPenalty;
  private boolean scouting;
  private double ceiling;

  TreeSearch(Question question, Incumbent incumbent, Work work) {
    this.question = question;
    this.incumbent = incumbent;
    this.work = work;
    sweep = new Sweep(question);
    bucket = question.bucket;
    inputs = question.phase.prediction.inputs;
    sends = new boolean[question.phase.steps];
    scouted = new boolean[sends.length];
  }

  /**
   * Finds the schedule with the least bound, solving no QP on the way, and offers it. Returns that
   * bound: infinite if none is below the ceiling, 0 if the work ran out first.
   */
  double scout() {
    scoutedBound = Double.POSITIVE_INFINITY;
    walk(true);
    if (work.exhausted()) {
      return 0;
    }
    if (scoutedBound < Double.POSITIVE_INFINITY) {
      incumbent.offer(scouted, scoutedPenalty, Double.POSITIVE_INFINITY);
    }
    return scoutedBound;
  }

  /** Offers every schedule that no bound rules out, unless the work runs out. */
  void exhaust() {
    walk(false);
  }

  private void walk(boolean onlyBounds) {
    scouting = onlyBounds;
    ceiling = incumbent.ceiling;
    sweep.start();
    sweep.adopt(incumbent.cut, 0);
    visit(
        question.phase.root,
        0,
        0,
        question.tokens,
        TokenBucket.NO_SPARE,
        question.situation.patience);
  }

  /** Follows the holds from a node in a loop, and the sends that branch off them by recursion. */
  private void visit(
      Subtree first,
      int firstOffset,
      int firstDepth,
      long firstLevel,
      long firstSpare,
      int patience) {
    Subtree node = first;
    int offset = firstOffset;
    int depth = firstDepth;
    long level = firstLevel;
    long spare = firstSpare;
    while (node.remaining > 0 && work.spend(inputs)) {
      int t = question.phase.steps - node.remaining;
      long workBefore = work.used();
      long afterSend = level + bucket.rate() - bucket.cost();
      if (node.send != null && worthSending(afterSend, node.remaining - 1, depth)) {
        sends[t] = true;
        long spareAfterSend = bucket.spareAfterSend(spare);
        visit(
            node.send,
            offset + (int) node.sendOffset,
            depth,
            afterSend,
            spareAfterSend,
            question.situation.fullPatience);
      }
      if (node.hold == null || first.remaining - node.remaining >= patience) {
        return;
      }
      double penalty = leastPenalty(level, node.remaining);
      for (int row = t * inputs; row < (t + 1) * inputs; row++) {
        if (!sweep.hold(depth++, row, offset, ceiling - penalty)) {
          return;
        }
        offset += question.phase.prediction.moves - row;
      }
      sends[t] = false;
      node = node.hold;
      if (work.used() - workBefore > WORK_BEFORE_RELAXING && refuted(node, depth, penalty)) {
        return;
      }
      spare = bucket.spareAfterHold(level, spare);
      level = bucket.next(level, false);
    }
    // The tree also holds schedules that are maximal only at lower levels.
    boolean maximal = spare < (question.reward > 0 ? level : question.phase.terminalLevel);
    if (node.remaining == 0
        && maximal
        && first.remaining + question.phase.holdsAfterEnd <= patience) {
      leaf(depth, question.penalty(level));
    }
  }

  private boolean worthSending(long level, int remaining, int depth) {
    return level >= 0
        && level + remaining * bucket.rate() >= question.phase.terminalLevel
        && (question.reward == 0
            || !sweep.reaches(depth, ceiling - leastPenalty(level, remaining)));
  }

  private double leastPenalty(long level, int remaining) {
    return question.reward == 0 ? 0 : question.penalty(bucket.refilled(level, remaining));
  }

  private boolean refuted(Subtree node, int depth, double penalty) {
    if (scouting || node.schedules < FEWEST_SCHEDULES_TO_RELAX) {
      return false;
    }
    double bound = incumbent.relax(sends, question.phase.steps - node.remaining, penalty);
    adoptCut(depth);
    return bound >= ceiling;
  }

  private void leaf(int depth, double penalty) {
    if (scouting) {
      scoutedBound = sweep.bound(depth) + penalty;
      scoutedPenalty = penalty;
      ceiling = incumbent.ceilingUnder(sweep.bound(depth), penalty);
      System.arraycopy(sends, 0, scouted, 0, sends.length);
    } else {
      incumbent.offer(sends, penalty, Double.POSITIVE_INFINITY);
      ceiling = incumbent.ceiling;
      adoptCut(depth);
    }
  }

  private void adoptCut(int depth) {
    if (incumbent.freshCut && work.spend(depth + question.phase.prediction.moves / 2)) {
      sweep.adopt(incumbent.cut, depth);
    }
  }
}
