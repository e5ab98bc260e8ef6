package dev.retc.core.internal.search;

import dev.retc.core.internal.qp.Cut;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.tables.Phase;

/** Solves the QPs that the search asks for, and keeps the best plan and the latest cut. */
final class Incumbent {
  /** Costs that agree this closely, relatively, are a tie, which the first to be found wins. */
  private static final double TIE = 1e-12;

  final Solution best;

  /** The cut of the last QP that left one. */
  final Cut cut;

  private final ScaledProblem problem;
  private final DualQp qp;
  private double gap;
  private double ceiling;
  private double unsettled;
  private boolean cutIsNew;

  Incumbent(ScaledProblem problem, DualQp qp, Phase longest) {
    this.problem = problem;
    this.qp = qp;
    best = new Solution(problem, longest);
    cut = new Cut(longest.mostVariables());
  }

  /** Plans that would lower |e|² by a smaller share than {@code tolerance} are passed over. */
  void start(double tolerance) {
    gap = tolerance;
    best.schedule.reset(0);
    cutIsNew = false;
    ceiling = Double.POSITIVE_INFINITY;
    unsettled = Double.POSITIVE_INFINITY;
    cut.clear();
  }

  /** Only a lower value, |e|² plus the schedule's penalty, is of interest. */
  double ceiling() {
    return ceiling;
  }

  /** The least bound of the schedules whose QP did not finish. */
  double unsettled() {
    return unsettled;
  }

  /** Whether {@link #cut} is from the very last QP. */
  boolean hasNewCut() {
    return cutIsNew;
  }

  /** Returns the ceiling that a plan would set. */
  double ceilingUnder(double square, double penalty) {
    return penalty + square - TIE * (Math.abs(problem.floor()) + square) - gap * square;
  }

  /**
   * Solves a whole schedule, and keeps it if it is the best so far. Returns infinity, or a lower
   * bound on its value if that passed {@code enough} before it was settled.
   */
  double offer(boolean[] sends, double penalty, double enough) {
    int steps = problem.phase().steps;
    DualQp.Outcome outcome = solve(sends, steps, Math.min(enough, ceiling) - penalty);
    if (outcome == DualQp.Outcome.REFUTED) {
      return enough < ceiling ? qp.value() + penalty : Double.POSITIVE_INFINITY;
    }
    if (outcome == DualQp.Outcome.UNFINISHED) {
      unsettled = Math.min(unsettled, qp.value() + penalty);
    } else {
      ceiling = ceilingUnder(qp.value(), penalty);
      best.take(sends, qp);
    }
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Returns a lower bound for all schedules that start with the first {@code steps} decisions, by
   * letting them send at every later step. It is infinite if none can beat the best.
   */
  double relax(boolean[] sends, int steps, double penalty) {
    return solve(sends, steps, ceiling - penalty) == DualQp.Outcome.REFUTED
        ? Double.POSITIVE_INFINITY
        : qp.value() + penalty;
  }

  private DualQp.Outcome solve(boolean[] sends, int steps, double below) {
    DualQp.Outcome outcome = qp.solve(sends, steps, below);
    cutIsNew = qp.writeCut(cut);
    return outcome;
  }
}
