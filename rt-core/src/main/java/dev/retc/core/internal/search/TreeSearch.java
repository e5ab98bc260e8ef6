package dev.retc.core.internal.search;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Levels;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.NoiseTerms;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Subtree;

/**
 * Walks the schedule tree depth first, early transmissions first, and skips every subtree whose
 * {@link PathBounds} bound reaches the best cost so far. Where that is not enough, the {@link
 * PathQp} catches up with it. It visits each node at most once and recurses no deeper than the
 * horizon.
 */
final class TreeSearch {
  /** Once a send has cost this much work, the bounds are evidently weak here, and a QP will pay. */
  private static final int WORK_BEFORE_RELAXING = 100;

  private static final int FEWEST_SCHEDULES_TO_RELAX = 16;

  private final ScaledProblem problem;
  private final Incumbent incumbent;
  private final WorkCounter work;
  private final PathBounds path;
  private final TokenBucket bucket;
  private final int inputs;
  private final boolean[] sends;

  private final boolean[] scouted;
  private double scoutedBound;
  private double scoutedPenalty;
  private Phase phase;

  /** Whether schedules have a bucket or a noise term. */
  private boolean priced;

  private boolean scouting;
  private double ceiling;

  /** The forks on the path at which it sends, and the first of them that a QP has refuted. */
  private int fork;

  private int refutedFork;

  TreeSearch(ScaledProblem problem, Incumbent incumbent, WorkCounter work, PathBounds path) {
    this.problem = problem;
    this.incumbent = incumbent;
    this.work = work;
    this.path = path;
    bucket = problem.bucket;
    phase = problem.phase();
    inputs = phase.prediction.inputs;
    sends = new boolean[phase.steps];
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
      incumbent.offer(scouted, scoutedPenalty);
    }
    return scoutedBound;
  }

  /** Offers every schedule that no bound rules out, unless the work runs out. */
  void exhaust() {
    walk(false);
  }

  private void walk(boolean onlyBounds) {
    scouting = onlyBounds;
    ceiling = incumbent.ceiling();
    phase = problem.phase();
    priced = problem.isRewarded() || phase.noise.exist();
    fork = 0;

    refutedFork = PathQp.NONE;
    path.start(phase);
    path.adopt(incumbent.cut, 0);
    visit(
        phase.root,
        0,
        0,
        0,
        problem.tokens(),
        Levels.NO_SPARE,
        problem.initial.keepAlive.holdsLeft());
  }

  /** Follows the holds from a node in a loop, and the sends that branch off them by recursion. */
  private void visit(
      Subtree first,
      int firstOffset,
      int firstPlace,
      int firstDepth,
      long firstLevel,
      long firstSpare,
      int holdsLeft) {
    Subtree node = first;
    int offset = firstOffset;
    int place = firstPlace;
    int depth = firstDepth;
    long level = firstLevel;
    long spare = firstSpare;
    while (node.remaining > 0 && work.spend(inputs * path.units())) {
      int t = phase.steps - node.remaining;
      long workBefore = work.used();
      if (node.send != null && !send(node, node.send, offset, place, depth, level, spare)) {
        return;
      }
      if (node.hold == null || first.remaining - node.remaining >= holdsLeft) {
        return;
      }
      place = NoiseTerms.afterHold(node, place);
      double penalty = leastPenalty(level, node.remaining, place);
      for (int row = t * inputs; row < (t + 1) * inputs; row++) {
        incumbent.path.hold(depth, row);
        if (!path.hold(depth++, row, offset, ceiling - penalty)) {
          return;
        }
        offset += phase.prediction.moves - row;
      }
      sends[t] = false;
      node = node.hold;
      if (isWorthRelaxing(node, work.used() - workBefore) && isRefuted(depth, penalty)) {
        return;
      }
      spare = Levels.spareAfterHold(bucket, level, spare);
      level = bucket.next(level, false);
    }
    if (node.remaining == 0
        && isMaximal(level, spare)
        && first.remaining + phase.holdsAfterEnd <= holdsLeft) {
      leaf(depth, leastPenalty(level, 0, place));
    }
  }

  /** The tree also holds schedules that are maximal only at lower levels. */
  private boolean isMaximal(long level, long spare) {
    return spare < (problem.isRewarded() ? level : phase.terminalLevel)
        || phase.root.schedules == 1;
  }

  private boolean worthSending(long level, int remaining, int place, int depth) {
    return level >= 0
        && level + remaining * bucket.rate() >= phase.terminalLevel
        && !(priced && path.reaches(depth, ceiling - leastPenalty(level, remaining, place)));
  }

  private double leastPenalty(long level, int remaining, int place) {
    return priced
        ? problem.penalty(Levels.refilled(bucket, level, remaining))
            + problem.weighted(phase.noise.excessAt(place))
        : 0;
  }

  /** Visits a node's send if that is worth it. Returns whether the hold beside it is still open. */
  private boolean send(
      Subtree node, Subtree next, int offset, int place, int depth, long level, long spare) {
    long after = level + bucket.rate() - bucket.cost();
    int nextPlace = NoiseTerms.afterSend(node, place);
    if (!worthSending(after, next.remaining, nextPlace, depth)) {
      return true;
    }
    sends[phase.steps - node.remaining] = true;
    if (node.hold != null) {
      incumbent.path.reach(fork, depth, leastPenalty(level, node.remaining, place));
      incumbent.path.branch(++fork);
    }
    visit(
        next,
        offset + (int) node.sendOffset,
        nextPlace,
        depth,
        after,
        Levels.spareAfterSend(bucket, spare),
        problem.initial.keepAlive.longestHold());
    if (node.hold == null) {
      return false;
    }
    fork--;
    refutedFork = refutedFork > fork ? PathQp.NONE : refutedFork;
    return refutedFork == PathQp.NONE;
  }

  private boolean isWorthRelaxing(Subtree hold, long workOfSend) {
    return workOfSend > WORK_BEFORE_RELAXING
        && hold.schedules >= FEWEST_SCHEDULES_TO_RELAX
        && !scouting;
  }

  private boolean isRefuted(int depth, double penalty) {
    incumbent.path.reach(fork, depth, penalty);
    refutedFork = incumbent.refutedFork(fork);
    adoptCut(depth);
    return refutedFork != PathQp.NONE;
  }

  private void leaf(int depth, double penalty) {
    if (scouting) {
      scoutedBound = path.bound(depth) + penalty;
      scoutedPenalty = penalty;
      ceiling = incumbent.ceilingUnder(path.bound(depth), penalty);
      System.arraycopy(sends, 0, scouted, 0, sends.length);
      return;
    }
    if (incumbent.isBest(sends)) {
      return;
    }
    if (!isRefuted(depth, penalty)) {
      incumbent.keepPath(fork, sends, penalty);
    }
    ceiling = incumbent.ceiling();
  }

  private void adoptCut(int depth) {
    if (incumbent.hasNewCut() && work.spend(depth + phase.prediction.moves / 2)) {
      path.adopt(incumbent.cut, depth);
    }
  }
}
