package dev.retc.core.internal.search;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Levels;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.NoiseTerms;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Subtree;
import java.util.Arrays;

/**
 * Walks the schedule tree depth first, and skips every subtree whose {@link PathBounds} bound
 * reaches the best cost so far. Where that is not enough, the {@link PathQp} catches up with it. At
 * each fork it first does as the most promising schedule does, since a good plan found early prunes
 * the rest. It visits each node at most once.
 */
final class TreeSearch {
  /** After this much work without a QP, the bounds are evidently weak here, and one will pay. */
  private static final int WORK_BEFORE_RELAXING = 100;

  private static final int FEWEST_SCHEDULES_TO_RELAX = 16;

  private final ScaledProblem problem;
  private final Incumbent incumbent;
  private final WorkCounter work;
  private final PathBounds path;
  private final TokenBucket bucket;
  private final int inputs;
  private final boolean[] sends;
  private final Prefix[] prefixes;

  /** The step of each fork. */
  private final int[] forkSteps;

  private final boolean[] scouted;
  private double scoutedBound;
  private double scoutedPenalty;
  private Phase phase;

  /** Whether schedules have a bucket or a noise term. */
  private boolean priced;

  private boolean scouting;
  private double ceiling;

  /** The number of forks on the path with a branch still to come. */
  private int fork;

  /** The first of them below which a QP has ruled out everything, or {@link PathQp#NONE}. */
  private int refutedFork;

  private int mostForks;
  private long workAtLastQp;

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
    forkSteps = new int[sends.length];
    prefixes = new Prefix[sends.length + 1];
    Arrays.setAll(prefixes, unused -> new Prefix(phase.root));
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
    workAtLastQp = work.used();
    mostForks = phase.root.mostForks();
    refutedFork = PathQp.NONE;
    path.start(phase);
    path.adopt(incumbent.cut, 0);
    Prefix root = prefixes[0];
    root.node = phase.root;
    root.level = problem.tokens();
    root.spare = Levels.NO_SPARE;
    root.holdsLeft = problem.initial.keepAlive.holdsLeft();
    int t = nextStop(descend(0) ? 1 : backtrack());
    while (t >= 0) {
      t = nextStop(examine(prefixes[t]) && descend(t) ? t + 1 : backtrack());
    }
  }

  /**
   * Walks on to a prefix that needs a closer look, and returns its length, or −1 at the end. It
   * solves no QP, which keeps it small for the JIT.
   */
  private int nextStop(int first) {
    int t = first;
    while (t >= 0 && t < phase.steps && !isWorthRelaxing(t)) {
      t = descend(t) ? t + 1 : backtrack();
    }
    return t;
  }

  /** Returns whether there is more to find below a prefix. */
  private boolean examine(Prefix at) {
    double penalty = leastPenalty(at.level, at.node.remaining, at.place);
    if (at.node.remaining > 0) {
      return !isRefuted(at.depth, penalty);
    }
    if (isMaximal(at.level, at.spare) && phase.holdsAfterEnd <= at.holdsLeft) {
      leaf(at.depth, penalty);
    }
    return false;
  }

  /** Takes a first branch at step t. Returns false if there is none, or it is ruled out. */
  private boolean descend(int t) {
    Prefix at = prefixes[t];
    Subtree node = at.node;
    boolean maySend = node.send != null && isPaidFor(at);
    boolean mayHold = node.hold != null && at.holdsLeft > 0;
    sends[t] = maySend;
    if (maySend && mayHold) {
      // Enough forks must be left for the sends below.
      sends[t] = !incumbent.favoursHold[t] || fork + node.mostChoices >= mostForks;
      if (!scouting) {
        incumbent.path.reach(fork, at.depth, leastPenalty(at.level, node.remaining, at.place));
        incumbent.path.branch(fork + 1);
      }
      forkSteps[fork++] = t;
    }
    return (maySend || mayHold) && work.spend(inputs * path.units()) && follow(t);
  }

  /** Takes the second branch of the latest fork that has one open. Returns the next step, or −1. */
  private int backtrack() {
    while (fork > 0 && !work.exhausted()) {
      int t = forkSteps[--fork];
      if (refutedFork > fork) {
        refutedFork = PathQp.NONE;
        sends[t] = !sends[t];
        if (follow(t)) {
          return t + 1;
        }
      }
    }
    return -1;
  }

  /** Extends the prefix as {@code sends[t]} says. Returns whether anything below is still open. */
  private boolean follow(int t) {
    Prefix at = prefixes[t];
    Subtree node = sends[t] ? at.node.send : at.node.hold;
    if (node == null) {
      return false;
    }
    Prefix next = prefixes[t + 1];
    next.node = node;
    next.level = bucket.next(at.level, sends[t]);
    return sends[t] ? send(at, next) : hold(t, at, next);
  }

  private boolean send(Prefix at, Prefix next) {
    next.offset = at.offset + (int) at.node.sendOffset;
    next.place = NoiseTerms.afterSend(at.node, at.place);
    next.depth = at.depth;
    next.spare = Levels.spareAfterSend(bucket, at.spare);
    next.holdsLeft = problem.initial.keepAlive.longestHold();
    return !(priced
        && path.reaches(
            at.depth, ceiling - leastPenalty(next.level, next.node.remaining, next.place)));
  }

  private boolean hold(int t, Prefix at, Prefix next) {
    next.place = NoiseTerms.afterHold(at.node, at.place);
    double penalty = leastPenalty(at.level, at.node.remaining, next.place);
    int offset = at.offset;
    int depth = at.depth;
    for (int row = t * inputs; row < (t + 1) * inputs; row++) {
      incumbent.path.hold(depth, row);
      if (!path.hold(depth++, row, offset, ceiling - penalty)) {
        return false;
      }
      offset += phase.prediction.moves - row;
    }
    next.offset = offset;
    next.depth = depth;
    next.spare = Levels.spareAfterHold(bucket, at.level, at.spare);
    next.holdsLeft = at.holdsLeft - 1;
    return true;
  }

  /** The tree also holds schedules that are maximal only at lower levels. */
  private boolean isMaximal(long level, long spare) {
    return spare < (problem.isRewarded() ? level : phase.terminalLevel)
        || phase.root.schedules == 1;
  }

  /** Whether the bucket can pay for a send here, and still end high enough. */
  private boolean isPaidFor(Prefix at) {
    return bucket.allows(at.level)
        && at.level + at.node.remaining * bucket.rate() - bucket.cost() >= phase.terminalLevel;
  }

  private double leastPenalty(long level, int remaining, int place) {
    return priced
        ? problem.penalty(Levels.refilled(bucket, level, remaining))
            + problem.weighted(phase.noise.excessAt(place))
        : 0;
  }

  private boolean isWorthRelaxing(int t) {
    return !scouting
        && work.used() - workAtLastQp > WORK_BEFORE_RELAXING
        && !sends[t - 1]
        && prefixes[t].node.schedules >= FEWEST_SCHEDULES_TO_RELAX;
  }

  private boolean isRefuted(int depth, double penalty) {
    incumbent.path.reach(fork, depth, penalty);
    refutedFork = incumbent.refutedFork(fork);
    adoptCut(depth);
    workAtLastQp = work.used();
    return refutedFork != PathQp.NONE;
  }

  private void leaf(int depth, double penalty) {
    if (scouting) {
      scoutedBound = path.bound(depth) + penalty;
      scoutedPenalty = penalty;
      ceiling = incumbent.clearlyBelow(path.bound(depth), penalty);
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
