package dev.retc.core.internal.search;

import dev.retc.core.internal.qp.WorkCounter;

/**
 * Settles every schedule. Where the walk's own bounds are not enough, the {@link PathQp} catches up
 * with it, and refutes a subtree, solves a schedule or leaves a better cut.
 */
final class TreeSearch {
  /** After this much work without a QP, the bounds are evidently weak here, and one will pay. */
  private static final int WORK_BEFORE_RELAXING = 100;

  private final ScaledProblem problem;
  private final TreeWalk walk;
  private final PathQp path;
  private final Incumbent incumbent;
  private final WorkCounter work;

  TreeSearch(
      ScaledProblem problem, TreeWalk walk, PathQp path, Incumbent incumbent, WorkCounter work) {
    this.problem = problem;
    this.walk = walk;
    this.path = path;
    this.incumbent = incumbent;
    this.work = work;
  }

  /** Returns a lower bound for all schedules, by sending at every step. */
  double relaxRoot() {
    path.reach(0, 0, 0);
    path.catchUp(0, incumbent.ceiling);
    incumbent.learnFrom(path.point());
    return path.point().value();
  }

  /** Offers every schedule that no bound rules out, unless the work runs out. */
  void exhaust() {
    walk.start(incumbent.ceiling, incumbent.cut);
    long workAtLastQp = work.used();
    while (walk.next(workAtLastQp + WORK_BEFORE_RELAXING)) {
      if (!(walk.isAtLeaf() && incumbent.isBest(walk.sends))) {
        examine();
        workAtLastQp = work.used();
      }
    }
  }

  private void examine() {
    boolean refuted = walk.refute();
    incumbent.learnFrom(path.point());
    if (incumbent.cutIsNew && work.spend(walk.depth() + problem.prediction.moves / 2)) {
      walk.bounds.adopt(incumbent.cut, walk.depth());
    }
    if (refuted) {
      walk.learn();
    } else if (walk.isAtLeaf()) {
      incumbent.keep(walk.sends, walk.penalty(), path.point(), path.isFinished());
      walk.ceiling = incumbent.ceiling;
    }
  }
}
