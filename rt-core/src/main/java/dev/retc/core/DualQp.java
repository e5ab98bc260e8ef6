package dev.retc.core;

/**
 * Minimises |e|² under the holds of a schedule and all constraints, by the dual active-set method
 * of Goldfarb and Idnani. It starts at the free optimum and its value only rises, so it can stop at
 * the cost to beat, and its multipliers make a valid {@link Cut} wherever it stops.
 *
 * <p>It loses accuracy in step with the plant's growth over the longest hold, and is of no use once
 * that nears 10¹⁰.
 */
final class DualQp {
  /** How a solve ended. */
  enum Outcome {
    /** The point is the optimum and has passed a check of every constraint. */
    SOLVED,
    /** There is no solution below the ceiling. */
    REFUTED,
    /** It ran out of work or iterations. Its value is still a lower bound. */
    UNFINISHED
  }

  /** Below this square, the free part has lost enough digits to be worth projecting again. */
  private static final double CANCELLED = 1e-4;

  /**
   * Iterations allowed for each variable. The method needs about one; the rest is for degeneracy.
   */
  private static final int ITERATIONS_PER_VARIABLE = 20;

  final DualPoint dual;

  private final Question question;
  private final Freedom freedom;
  private final ConstraintCheck check;
  private final Work work;

  /** Constraints to try before a full check: those that were active in a similar problem. */
  private final int[] hints;

  private int hintCount;
  private int nextHint;

  /** The number of variables: the moves, and the slack of soft constraints. */
  private int length;

  DualQp(Question question, ConstraintCheck check, Work work) {
    this.question = question;
    this.check = check;
    this.work = work;
    freedom = new Freedom(question.drift.length);
    dual = new DualPoint(question.mostVariables, work);
    hints = new int[question.mostVariables];
  }

  void clearHints() {
    hintCount = 0;
  }

  void hint(int constraint) {
    hints[hintCount++] = constraint;
  }

  /** Solves for the first {@code steps} decisions of a schedule, sending at every later step. */
  Outcome solve(boolean[] sends, int steps, double ceiling) {
    Prediction prediction = question.phase.prediction;
    int moves = prediction.moves;
    length = question.rows.variables;
    dual.clear();
    if (!work.spend(2 + steps * prediction.inputs * (2 + moves * moves / 512))) {
      return Outcome.UNFINISHED;
    }
    check.release();
    freedom.build(prediction, sends, steps, question.drift);
    System.arraycopy(freedom.shortest(), 0, dual.point, 0, moves);
    if (length > moves) {
      // The slack.
      dual.point[moves] = 0;
    }
    dual.value = Vectors.dot(dual.point, dual.point, moves);
    nextHint = 0;
    Outcome outcome = iterate(ceiling);
    if (dual.active.size > 0) {
      hintCount = dual.active.size;
      System.arraycopy(dual.active.constraints, 0, hints, 0, hintCount);
    }
    return outcome;
  }

  private Outcome iterate(double ceiling) {
    for (int left = ITERATIONS_PER_VARIABLE * (length + 1);
        left > 0 && dual.value < ceiling;
        left--) {
      dual.entering = violatedHint();
      if (dual.entering == ConstraintCheck.NONE) {
        if (!work.spend(1 + question.rows.count * (length + 8) / 128)) {
          return Outcome.UNFINISHED;
        }
        dual.entering = check.mostViolated(dual.point);
      }
      if (dual.entering == ConstraintCheck.NONE) {
        dual.value = Vectors.dot(dual.point, dual.point, length);
        if (dual.value < ceiling) {
          return Outcome.SOLVED;
        }
      } else if (!enter(ceiling)) {
        return Outcome.UNFINISHED;
      }
    }
    return dual.value >= ceiling ? Outcome.REFUTED : Outcome.UNFINISHED;
  }

  private int violatedHint() {
    while (nextHint < hintCount) {
      int hint = hints[nextHint++];
      if (check.violates(hint, dual.point)) {
        return hint;
      }
    }
    int other = check.alsoViolated;
    check.alsoViolated = ConstraintCheck.NONE;
    return other != ConstraintCheck.NONE && check.violates(other, dual.point)
        ? other
        : ConstraintCheck.NONE;
  }

  /** Takes the entering constraint in. Returns false if the work ran out. */
  private boolean enter(double ceiling) {
    if (!work.spend(6 + length * (length + dual.active.size) / 64)) {
      return false;
    }
    double square = freePart();
    check.fix(dual.entering);
    boolean tolerated = square == 0 && !check.matters(dual.entering, check.violation);
    return tolerated || dual.raise(check.violation, square, ceiling, length);
  }

  /** Finds the part of the entering normal that holds and active set leave free, and its square. */
  private double freePart() {
    double[] normal = question.rows.normals.row(ActiveSet.row(dual.entering));
    freedom.project(normal, ActiveSet.sign(dual.entering), dual.free, length);
    dual.active.orthogonalise(dual.free, length, false);
    double square = freedom.held() + dual.active.size == length ? 0 : dual.freeSquare(length);
    if (square > 0 && square < CANCELLED) {
      freedom.project(dual.free, 1, dual.free, length);
      dual.active.orthogonalise(dual.free, length, true);
      return dual.freeSquare(length);
    }
    return square;
  }

  /**
   * Writes the sum of the constraints, weighted by the multipliers that the last solve ended on.
   */
  void writeCut(Cut cut) {
    ActiveSet active = dual.active;
    double total = dual.enteringMultiplier;
    for (int j = 0; j < active.size; j++) {
      total += active.multipliers[j];
    }
    cut.clear();
    for (int j = 0; j <= active.size; j++) {
      int constraint = j < active.size ? active.constraints[j] : dual.entering;
      double multiplier = j < active.size ? active.multipliers[j] : dual.enteringMultiplier;
      if (multiplier > 0) {
        double weight = ActiveSet.sign(constraint) * multiplier / total;
        cut.add(question.rows, ActiveSet.row(constraint), weight, check.slack(constraint));
      }
    }
  }

  boolean hasMultipliers() {
    return dual.active.size > 0 || dual.enteringMultiplier > 0;
  }
}
