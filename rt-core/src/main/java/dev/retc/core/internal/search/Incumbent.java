package dev.retc.core.internal.search;

import dev.retc.core.internal.qp.Cut;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.tables.FreeOptimum;
import dev.retc.core.internal.tables.Phase;
import java.util.Arrays;

/** Solves the QPs that the search asks for, and keeps the best plan and the latest cut. */
final class Incumbent {
  /** Costs that agree this closely, relatively, are a tie, which the first to be found wins. */
  private static final double TIE = 1e-12;

  final Solution best;

  /** The cut of the last QP that left one. */
  final Cut cut;

  private final ScaledProblem problem;
  private final DualQp qp;

  final PathQp path;

  /** Where the most promising schedule holds: the best plan's, or else the first suggested. */
  final boolean[] favoursHold;

  private boolean suggested;
  private double gap;
  private double ceiling;
  private double unsettled;
  private boolean cutIsNew;

  Incumbent(ScaledProblem problem, DualQp qp, Phase longest) {
    this.problem = problem;
    this.qp = qp;
    path = new PathQp(qp, longest);
    favoursHold = new boolean[longest.steps];
    best = new Solution(problem, longest);
    cut = new Cut(longest.mostVariables());
  }

  /** Plans that would lower |e|² by a smaller share than {@code tolerance} are passed over. */
  void start(double tolerance) {
    gap = tolerance;
    best.schedule.reset(0);
    cutIsNew = false;
    suggested = false;
    Arrays.fill(favoursHold, false);
    ceiling = Double.POSITIVE_INFINITY;
    unsettled = Double.POSITIVE_INFINITY;
    cut.clear();
    path.start();
  }

  /** Only a lower value, |e|² plus the schedule's penalty, is of interest. */
  double ceiling() {
    return ceiling;
  }

  /** The least bound of the schedules whose QP did not finish. */
  double unsettled() {
    return unsettled;
  }

  boolean isBest(boolean[] sends) {
    int steps = best.schedule.steps();
    int t = 0;
    while (t < steps && sends[t] == best.schedule.sends[t]) {
      t++;
    }
    return steps > 0 && t == steps;
  }

  /** Takes a schedule that looks good, to start from for as long as no plan is known. */
  void suggest(boolean[] sends) {
    if (!suggested) {
      favour(sends);
    }
  }

  private void favour(boolean[] sends) {
    suggested = true;
    for (int t = 0; t < problem.phase().steps; t++) {
      favoursHold[t] = !sends[t];
    }
  }

  /** Whether the last QP ended on so many constraints that one from scratch would be dear. */
  boolean isCrowded() {
    return 2 * qp.activeCount() > problem.phase().prediction.moves;
  }

  /** Whether {@link #cut} is from the very last QP. */
  boolean hasNewCut() {
    return cutIsNew;
  }

  /** Returns the value below which another is less than this one, and no tie. */
  double clearlyBelow(double square, double penalty) {
    return penalty + square - TIE * (Math.abs(problem.floor()) + square);
  }

  /** Solves a whole schedule, and keeps it if it is the best so far. */
  void offer(boolean[] sends, double penalty) {
    judge(sends, penalty, qp.solve(sends, ceiling - penalty));
  }

  /** The same, from its stored start. */
  void offer(boolean[] sends, double penalty, FreeOptimum optimum) {
    judge(sends, penalty, qp.solve(optimum, problem.z, ceiling - penalty));
  }

  private void judge(boolean[] sends, double penalty, DualQp.Outcome outcome) {
    suggest(sends);
    cutIsNew = qp.writeCut(cut);
    if (outcome != DualQp.Outcome.REFUTED) {
      keep(sends, penalty, outcome == DualQp.Outcome.SOLVED);
    }
  }

  private void keep(boolean[] sends, double penalty, boolean solved) {
    if (solved) {
      ceiling = clearlyBelow(qp.value(), penalty) - gap * qp.value();
      best.take(sends, qp);
      favour(sends);
    } else {
      unsettled = Math.min(unsettled, qp.value() + penalty);
    }
  }

  /** Returns a lower bound for all schedules, by sending at every step. */
  double relaxRoot() {
    path.reach(0, 0, 0);
    refutedFork(0);
    return qp.value();
  }

  /** See {@link PathQp#catchUp}. */
  int refutedFork(int last) {
    int fork = path.catchUp(last, ceiling);
    cutIsNew = qp.writeCut(cut);
    return fork;
  }

  /** Keeps the schedule that the path has just been solved for, to its end. */
  void keepPath(int fork, boolean[] sends, double penalty) {
    keep(sends, penalty, path.isFinished(fork));
  }
}
