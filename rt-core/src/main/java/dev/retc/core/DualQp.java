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
    /** {@link #moves} is the optimum and has passed a check of every constraint. */
    SOLVED,
    /** There is no solution below the ceiling. */
    REFUTED,
    /** It ran out of work or iterations. {@link #value} is still a lower bound. */
    UNFINISHED
  }

  /** A unit normal whose free part has a smaller square depends on the holds and the active set. */
  private static final double DEPENDENT = 1e-20;

  /** Below this square, the free part has lost enough digits to be worth projecting again. */
  private static final double CANCELLED = 1e-4;

  /** Iterations allowed for each move. The method needs about one; the rest is for degeneracy. */
  private static final int ITERATIONS_PER_MOVE = 30;

  final double[] moves;
  final ActiveSet active;
  double value;

  private final Question question;
  private final Freedom freedom;
  private final ConstraintCheck check;
  private final Work work;
  private final double[] free;

  /** Constraints to try before a full check: those that were active in a similar problem. */
  private final int[] hints;

  private int hintCount;
  private int nextHint;

  private int entering;
  private double enteringMultiplier;
  private int iterationsLeft;

  DualQp(Question question, ConstraintCheck check, Work work) {
    int mostMoves = question.drift.length;
    this.question = question;
    freedom = new Freedom(mostMoves);
    this.check = check;
    this.work = work;
    moves = new double[Columns.padded(mostMoves)];
    active = new ActiveSet(mostMoves);
    free = new double[mostMoves];
    hints = new int[mostMoves];
  }

  void clearHints() {
    hintCount = 0;
  }

  void hint(int constraint) {
    hints[hintCount++] = constraint;
  }

  /** Solves for the first {@code steps} decisions of a schedule, sending at every later step. */
  Outcome solve(boolean[] sends, int steps, double ceiling) {
    Phase phase = question.phase;
    int length = phase.prediction.moves;
    active.size = 0;
    enteringMultiplier = 0;
    value = 0;
    if (!work.spend(2 + steps * phase.prediction.inputs * (2 + length * length / 512))) {
      return Outcome.UNFINISHED;
    }
    check.release();
    freedom.build(phase.prediction, sends, steps, question.drift);
    System.arraycopy(freedom.shortest(), 0, moves, 0, free.length);
    value = Vectors.dot(moves, moves, length);
    nextHint = 0;
    iterationsLeft = ITERATIONS_PER_MOVE * (length + 1);
    Outcome outcome = iterate(phase, ceiling);
    if (active.size > 0) {
      hintCount = active.size;
      System.arraycopy(active.constraints, 0, hints, 0, hintCount);
    }
    return outcome;
  }

  private Outcome iterate(Phase phase, double ceiling) {
    int length = phase.prediction.moves;
    while (value < ceiling) {
      entering = violatedHint();
      if (entering == ConstraintCheck.NONE) {
        if (!work.spend(1 + phase.rows.count * (length + 8) / 128)) {
          return Outcome.UNFINISHED;
        }
        entering = check.mostViolated(moves);
      }
      if (entering == ConstraintCheck.NONE) {
        value = Vectors.dot(moves, moves, length);
        return value < ceiling ? Outcome.SOLVED : Outcome.REFUTED;
      }
      if (!enter(phase, ceiling)) {
        return Outcome.UNFINISHED;
      }
    }
    return Outcome.REFUTED;
  }

  private int violatedHint() {
    while (nextHint < hintCount) {
      int hint = hints[nextHint++];
      if (check.violates(hint, moves)) {
        return hint;
      }
    }
    int other = check.alsoViolated;
    check.alsoViolated = ConstraintCheck.NONE;
    return other != ConstraintCheck.NONE && check.violates(other, moves)
        ? other
        : ConstraintCheck.NONE;
  }

  /**
   * Raises the entering constraint's multiplier until it is met or the value reaches the ceiling.
   * Returns false if work or iterations ran out first.
   */
  private boolean enter(Phase phase, double ceiling) {
    int length = phase.prediction.moves;
    if (iterationsLeft-- <= 0 || !work.spend(6 + length * (length + active.size) / 64)) {
      return false;
    }
    double violation = check.violation;
    double square = freePart(phase);
    check.fix(entering);
    boolean tolerated = square == 0 && !check.matters(entering, violation);
    return tolerated || raise(violation, square, ceiling);
  }

  private boolean raise(double firstViolation, double firstSquare, double ceiling) {
    int length = question.phase.prediction.moves;
    double violation = firstViolation;
    double square = firstSquare;
    // Each pass but the last drops a constraint, so there are at most active.size + 1.
    while (true) {
      int blocking = active.blocking();
      if (blocking < 0 && square == 0) {
        refute();
        return true;
      }
      double dropStep =
          blocking < 0
              ? Double.POSITIVE_INFINITY
              : active.multipliers[blocking] / active.shares[blocking];
      boolean met = dropStep * square >= violation && square > 0;
      double step = met ? violation / square : dropStep;
      Vectors.add(moves, square == 0 ? 0 : -step, free, length);
      active.yieldTo(step);
      enteringMultiplier += step;
      value += step * (2 * violation - step * square);
      violation -= step * square;
      if (met) {
        active.add(entering, enteringMultiplier, free, Math.sqrt(square), length);
        enteringMultiplier = 0;
        return true;
      }
      if (!(value < ceiling)) {
        return true;
      }
      if (iterationsLeft-- <= 0 || !work.spend(2 + length * active.size / 16)) {
        return false;
      }
      active.drop(blocking, free, length);
      square = significant(Vectors.dot(free, free, length));
    }
  }

  /** Finds the part of the entering normal that holds and active set leave free, and its square. */
  private double freePart(Phase phase) {
    int length = phase.prediction.moves;
    int row = ActiveSet.row(entering);
    freedom.project(phase.rows.normals.row(row), ActiveSet.sign(entering), free, length);
    active.orthogonalise(free, length, false);
    if (freedom.held() + active.size == length) {
      return 0;
    }
    double square = Vectors.dot(free, free, length);
    if (square < CANCELLED && square > DEPENDENT) {
      freedom.project(free, 1, free, length);
      active.orthogonalise(free, length, true);
      square = Vectors.dot(free, free, length);
    }
    return significant(square);
  }

  private static double significant(double square) {
    return square > DEPENDENT ? square : 0;
  }

  /** The dual is unbounded along the entering multiplier, so that direction is the certificate. */
  private void refute() {
    for (int j = 0; j < active.size; j++) {
      active.multipliers[j] = Math.max(0, -active.shares[j]);
    }
    enteringMultiplier = 1;
    value = Double.POSITIVE_INFINITY;
  }

  /**
   * Writes the sum of the constraints, weighted by the multipliers that the last solve ended on.
   */
  void writeCut(Cut cut) {
    double total = enteringMultiplier;
    for (int j = 0; j < active.size; j++) {
      total += active.multipliers[j];
    }
    cut.clear();
    for (int j = 0; j <= active.size; j++) {
      int constraint = j < active.size ? active.constraints[j] : entering;
      double multiplier = j < active.size ? active.multipliers[j] : enteringMultiplier;
      if (multiplier > 0) {
        double weight = ActiveSet.sign(constraint) * multiplier / total;
        cut.add(question.phase.rows, ActiveSet.row(constraint), weight, check.slack(constraint));
      }
    }
  }

  boolean hasMultipliers() {
    return active.size > 0 || enteringMultiplier > 0;
  }
}
