package dev.retc.core;

/** Turns the search's best schedule and moves into inputs and a cost, in the user's units. */
final class PlanWriter {
  /** An update that differs less from the held input, relative to its terms, is not sent. */
  private static final double SAME_INPUT = 1e-11;

  private final Specification spec;
  private final Question question;
  private final Incumbent incumbent;
  private final InputLimits limits;

  PlanWriter(Specification spec, Question question, Incumbent incumbent) {
    this.spec = spec;
    this.question = question;
    this.incumbent = incumbent;
    limits = new InputLimits(spec);
  }

  void write(Plan plan) {
    Situation situation = question.situation;
    Plan best = incumbent.best;
    plan.steps = best.steps;
    // The soft rows are numbered differently, so they are no hint for the next step.
    plan.activeCount = question.rows == question.phase.rows ? best.activeCount : 0;
    System.arraycopy(best.active, 0, plan.active, 0, plan.activeCount);
    double[] moves = incumbent.bestMoves;
    double cost =
        Math.max(0, question.floor + Vectors.dot(moves, moves, question.phase.prediction.moves));
    double reach = question.unscale * Math.sqrt(cost);
    double[] before = situation.held;
    int patience = situation.patience;
    for (int t = 0; t < best.steps; t++) {
      double[] input = plan.inputs[t];
      boolean differs = best.sends[t] && update(t, before, reach, input);
      for (int q = 0; q < input.length && !differs; q++) {
        input[q] = before[q];
      }
      plan.sends[t] = differs || (best.sends[t] && !situation.maySkip(best.sends, t, patience));
      patience = situation.after(patience, plan.sends[t]);
      before = input;
    }
    long level = plan.finalLevel(question.bucket, situation.tokens);
    plan.cost = question.unscaled(cost) + spec.timetable.bucketCost(level);
  }

  /** Writes the update of step t, and returns whether it differs from the input before. */
  private boolean update(int t, double[] before, double reach, double[] input) {
    Prediction prediction = question.phase.prediction;
    for (int q = 0; q < input.length; q++) {
      int row = t * input.length + q;
      double deviation =
          Vectors.dot(prediction.inputOfStart.row(row), question.z, spec.states + spec.inputs)
              + Vectors.dot(prediction.inputOfMoves.row(row), incumbent.bestMoves, row + 1);
      input[q] = question.unscale * deviation + question.situation.target.z[spec.states + q];
    }
    limits.clamp(input, before);
    boolean differs = false;
    for (int q = 0; q < input.length; q++) {
      int row = t * input.length + q;
      double terms = Math.abs(before[q]) + reach * prediction.inputOfMoves.row(row)[row];
      differs |= Math.abs(input[q] - before[q]) > SAME_INPUT * terms;
    }
    return differs;
  }
}
