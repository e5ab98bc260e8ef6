package dev.retc.core.internal.search;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Levels;
import dev.retc.core.internal.qp.Cut;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.NoiseTerms;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Prediction;
import dev.retc.core.internal.tables.Subtree;
import java.util.Arrays;

/**
 * Goes through the schedule tree depth first, and skips every subtree whose {@link PathBounds}
 * bound reaches the ceiling. At each fork it first does as the most promising schedule does, since
 * a good plan found early prunes the rest. It visits each node at most once. It solves no QP, which
 * keeps it small for the JIT, but tells the {@link PathQp} where it is.
 */
final class TreeWalk {
  /** A smaller subtree is not worth a stop. */
  private static final int FEWEST_SCHEDULES = 16;

  /** The schedule so far. */
  final boolean[] sends;

  final PathBounds bounds;

  private final ScaledProblem problem;
  private final PathQp path;
  private final Nogoods nogoods;
  private final WorkCounter work;
  private final TokenBucket bucket;
  private final boolean[] favoursHold;
  private final Prefix[] prefixes;

  /** The step of each fork. */
  private final int[] forkSteps;

  private Phase phase;

  /** Whether schedules have a bucket term, a noise term or a price. */
  private boolean priced;

  /** Only what is below this is of interest. It may be lowered at any stop. */
  double ceiling;

  /** The length of the prefix at which it stands, or −1 at the end. */
  private int length;

  /** The number of forks on the path with a branch still to come. */
  private int fork;

  private int mostForks;

  /** The first of them below which everything is ruled out, or {@link PathQp#NONE}. */
  private int refutedFork;

  TreeWalk(
      ScaledProblem problem,
      PathBounds bounds,
      PathQp path,
      boolean[] favoursHold,
      WorkCounter work) {
    this.problem = problem;
    this.bounds = bounds;
    this.path = path;
    this.favoursHold = favoursHold;
    this.work = work;
    bucket = problem.bucket;
    phase = problem.phase;
    sends = new boolean[phase.steps];
    forkSteps = new int[sends.length];
    nogoods = new Nogoods(sends.length);
    prefixes = new Prefix[sends.length + 1];
    Arrays.setAll(prefixes, unused -> new Prefix(phase.root));
  }

  /** Goes to the root. */
  void start(double firstCeiling, Cut cut) {
    ceiling = firstCeiling;
    phase = problem.phase;
    priced = problem.reward > 0 || problem.price > 0 || problem.objective.noise.exist();
    length = 0;
    fork = 0;
    mostForks = phase.root.mostForks();
    refutedFork = PathQp.NONE;
    nogoods.clear();
    bounds.start(problem.objective);
    bounds.adopt(cut, 0);
    Prefix root = prefixes[0];
    root.node = phase.root;
    root.level = problem.tokens;
    root.spare = Levels.NO_SPARE;
    root.holdsLeft = problem.keepAlive.holdsLeft;
  }

  /**
   * Walks on to the next whole schedule or, once the work is past {@code patience}, to a hold with
   * a large subtree. Returns false at the end of the tree or of the work.
   */
  boolean next(long patience) {
    int t = length;
    do {
      t = t < phase.steps && refutedFork == PathQp.NONE && descend(t) ? t + 1 : backtrack();
    } while (t >= 0 && !isStop(t, patience));
    length = t;
    return t >= 0;
  }

  boolean isAtLeaf() {
    return length == phase.steps;
  }

  /** The number of held rows. */
  int depth() {
    return prefixes[length].depth;
  }

  /** The least bucket and noise terms from here, and the price so far. */
  double penalty() {
    Prefix at = prefixes[length];
    return leastPenalty(at, at.place);
  }

  /** Has the path's QPs catch up, and leaves whatever they rule out. Returns whether they do. */
  boolean refute() {
    path.reach(fork, depth(), penalty());
    refutedFork = path.catchUp(fork, ceiling);
    return refutedFork != PathQp.NONE;
  }

  /** Looks for the few holds behind the last refutation. Without prices, ties prune as much. */
  void learn() {
    if (priced && nogoods.mayLook()) {
      path.explain(refutedFork, ceiling, nogoods, problem.prediction);
    }
  }

  private boolean isStop(int t, long patience) {
    Prefix at = prefixes[t];
    if (t < phase.steps) {
      return work.used() > patience && !sends[t - 1] && at.node.schedules >= FEWEST_SCHEDULES;
    }
    // The tree also holds schedules that are maximal only at lower levels.
    boolean maximal = at.spare < (problem.reward > 0 ? at.level : phase.terminalLevel);
    boolean counts = maximal || problem.price > 0 || phase.root.schedules == 1;
    return counts && phase.holdsAfterEnd <= at.holdsLeft;
  }

  /** Takes a first branch at step t. Returns false if there is none, or it is ruled out. */
  private boolean descend(int t) {
    Prefix at = prefixes[t];
    Subtree node = at.node;
    boolean maySend = node.send != null && isPaidFor(at);
    boolean mayHold = node.hold != null && at.holdsLeft > 0;
    sends[t] = maySend;
    if (maySend && mayHold) {
      // Bounds underrate what waiting for the first update costs, so a price would put it off.
      boolean first = priced && at.updates == 0;
      // Enough forks must be left for the sends below.
      sends[t] = !favoursHold[t] || first || fork + node.mostChoices >= mostForks;
      path.reach(fork, at.depth, leastPenalty(at, at.place));
      path.branch(fork + 1);
      forkSteps[fork++] = t;
    }
    return (maySend || mayHold) && work.spend(problem.prediction.inputs) && follow(t);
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
    next.updates = at.updates + 1;
    next.holds = at.holds << 1;
    next.spare = Levels.spareAfterSend(bucket, at.spare);
    next.holdsLeft = problem.keepAlive.longestHold;
    double below = ceiling - leastPenalty(next, next.place);
    return !(priced && (path.bound(fork) >= below || bounds.reaches(at.depth, below)));
  }

  private boolean hold(int t, Prefix at, Prefix next) {
    next.place = NoiseTerms.afterHold(at.node, at.place);
    Prediction prediction = problem.prediction;
    double below = ceiling - leastPenalty(at, next.place);
    next.holds = at.holds << 1 | 1;
    if (priced && (path.bound(fork) >= below || nogoods.ruleOut(t, next.holds, below))) {
      return false;
    }
    int offset = at.offset;
    int depth = at.depth;
    for (int row = prediction.row(t); row < prediction.row(t + 1); row++) {
      path.hold(depth, row);
      if (!bounds.hold(depth++, row, offset, below)) {
        return false;
      }
      offset += prediction.moves - row;
    }
    next.offset = offset;
    next.depth = depth;
    next.updates = at.updates;
    next.spare = Levels.spareAfterHold(bucket, at.level, at.spare);
    next.holdsLeft = at.holdsLeft - 1;
    return true;
  }

  /** Whether the bucket can pay for a send here, and still end high enough. */
  private boolean isPaidFor(Prefix at) {
    return bucket.allows(at.level)
        && at.level + at.node.remaining * bucket.rate() - bucket.cost() >= phase.terminalLevel;
  }

  private double leastPenalty(Prefix at, int place) {
    return priced
        ? problem.penalty(Levels.refilled(bucket, at.level, at.node.remaining))
            + problem.price * at.updates
            + problem.weight * problem.objective.noise.excessAt(place)
        : 0;
  }
}
