package dev.retc.core;

/** Solves the QPs that the search asks for, and keeps the best plan and the latest cut. */
final class Incumbent {
  /** Costs that agree this closely, relatively, are a tie, which the first to be found wins. */
  private static final double TIE = 1e-12;

  /** The best schedule and its active constraints; a {@link PlanWriter} finds the rest. */
  final Plan best;

  final double[] bestMoves;
  final Cut cut;

  /** Only a lower value, |e|² plus the bucket's penalty, is of interest. */
  double ceiling;

  /** The least bound of the schedules whose QP did not finish. */
  double unsettled;

  /** Whether the last QP left a cut that says something. */
  boolean freshCut;

  private final Question question;
  private final DualQp qp;

  Incumbent(Question question, DualQp qp) {
    this.question = question;
    this.qp = qp;

    best = new Plan(question.phase.steps, question.phase.prediction.inputs);
    bestMoves = new double[question.drift.length];
    cut = new Cut(question.mostVariables);
  }

  void start() {
    best.steps = 0;
    freshCut = false;
    ceiling = Double.POSITIVE_INFINITY;
    unsettled = Double.POSITIVE_INFINITY;
    cut.clear();
  }

  /** Returns the ceiling that a plan would set. */
  double ceilingUnder(double square, double penalty) {
    return penalty + square - TIE * (Math.abs(question.floor) + square);
  }

  /**
   * Solves a whole schedule, and keeps it if it is the best so far. Returns infinity, or a lower
   * bound on its value if that passed {@code enough} before it was settled.
   */
  double offer(boolean[] sends, double penalty, double enough) {
    int steps = question.phase.steps;
    DualQp.Outcome outcome = solve(sends, steps, Math.min(enough, ceiling) - penalty);
    if (outcome == DualQp.Outcome.REFUTED) {
      return enough < ceiling ? qp.dual.value + penalty : Double.POSITIVE_INFINITY;
    }
    if (outcome == DualQp.Outcome.UNFINISHED) {
      unsettled = Math.min(unsettled, qp.dual.value + penalty);
    } else {
      ceiling = ceilingUnder(qp.dual.value, penalty);
      best.steps = steps;
      best.activeCount = qp.dual.active.size;
      System.arraycopy(sends, 0, best.sends, 0, steps);
      System.arraycopy(qp.dual.active.constraints, 0, best.active, 0, best.activeCount);
      System.arraycopy(qp.dual.point, 0, bestMoves, 0, bestMoves.length);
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
        : qp.dual.value + penalty;
  }

  private DualQp.Outcome solve(boolean[] sends, int steps, double below) {
    DualQp.Outcome outcome = qp.solve(sends, steps, below);
    freshCut = qp.hasMultipliers();
    if (freshCut) {
      qp.writeCut(cut);
    }
    return outcome;
  }
}
