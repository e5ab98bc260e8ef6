package dev.retc.core.internal.search;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Prediction;

/** The best plan of the last search, in the user's units. Only the search changes it. */
public final class Solution {
  /** Empty if no plan was found. */
  public final Schedule schedule;

  private final ScaledProblem problem;
  private final double[] moves;

  Solution(ScaledProblem problem, Phase longest) {
    this.problem = problem;
    schedule = new Schedule(longest);
    moves = new double[longest.mostVariables()];
  }

  /** Becomes the plan that {@code qp} has just found. */
  void take(boolean[] sends, DualQp qp) {
    schedule.take(sends, problem.phase().steps, qp);
    qp.copyPoint(moves);
  }

  public boolean exists() {
    return schedule.steps() > 0;
  }

  /** The stage costs and the terminal cost. */
  public double plantCost() {
    return problem.unscaled(scaledCost());
  }

  /** The root of {@link #plantCost}, without underflow: the size of the terms in an input. */
  public double size() {
    return problem.unscale() * Math.sqrt(scaledCost());
  }

  private double scaledCost() {
    return Math.max(
        0, problem.floor() + Vectors.dot(moves, moves, problem.phase().prediction.moves));
  }

  /** Variable i of those beyond the moves. */
  public double further(int i) {
    return problem.unscale() * moves[problem.phase().prediction.moves + i];
  }

  /** Entry {@code row} of the stacked inputs, as a deviation from the target. */
  public double input(int row) {
    Prediction prediction = problem.phase().prediction;
    Matrix ofStart = prediction.inputOfStart;
    return problem.unscale()
        * (Vectors.dot(ofStart.row(row), problem.z, ofStart.columns())
            + Vectors.dot(prediction.inputOfMoves.row(row), moves, row + 1));
  }
}
