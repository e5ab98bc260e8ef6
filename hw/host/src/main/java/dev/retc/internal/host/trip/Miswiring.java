package dev.retc.internal.host.trip;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.host.board.FirstEstimate;
import dev.retc.internal.problem.Problem;

/** A wrong wire. The model follows the readings with that mistake undone. */
final class Miswiring extends Suspect {
  /** A mode with a time constant of more steps is an integrator. */
  private static final double INTEGRATING = 1e4;

  private final Mistake mistake;
  private final FirstEstimate firstEstimate;

  /** The measurement and the input with the mistake undone, and the readings when it was made. */
  private final double[] y;

  private final double[] u;
  private final double[] atOnset;

  private int leadingSteps;

  Miswiring(Problem problem, Belief belief, FirstEstimate firstEstimate, Mistake mistake) {
    super(belief, Trip.patience(problem) + pushMemory(problem));
    this.mistake = mistake;
    this.firstEstimate = firstEstimate;

    y = new double[problem.outputs()];
    u = new double[problem.inputs()];
    atOnset = new double[y.length];
  }

  /**
   * After a push, more sensors than inputs disagree for about two of the longest time constants.
   */
  private static int pushMemory(Problem problem) {
    double slowest =
        Sampled.of(problem.plant()).a().eig().getEigenvalues().stream()
            .mapToDouble(pole -> -1 / Math.log(pole.getMagnitude()))
            .filter(steps -> steps > 0 && steps < INTEGRATING)
            .max()
            .orElse(0);
    return problem.outputs() > problem.inputs() ? (int) (2 * slowest) : 0;
  }

  @Override
  void start(double[] x, double[] first) {
    System.arraycopy(first, 0, atOnset, 0, y.length);
    undo(first);
    firstEstimate.write(y, x);
    belief.start(x);
  }

  private void undo(double[] measurement) {
    System.arraycopy(measurement, 0, y, 0, y.length);
    mistake.onReadings().undo(y, atOnset);
  }

  /** A mistake that may be made in mid-run is taken to be made now, until it has a lead. */
  @Override
  void weigh(Readout readout) {
    if (lead() == 0 && mistake.inMidRun()) {
      belief.branchFrom(readout.belief);
      System.arraycopy(readout.before, 0, atOnset, 0, y.length);
    }
    undo(readout.y);
    belief.correct(y);
    score(readout);
    leadingSteps = lead() > 0 ? Math.min(leadingSteps + 1, LEAST_STEPS) : 0;
  }

  @Override
  void advance(double[] input) {
    System.arraycopy(input, 0, u, 0, u.length);
    mistake.onInputs().accept(u);
    belief.predict(u);
  }

  @Override
  boolean isLikely() {
    return convinces() && leadingSteps == LEAST_STEPS;
  }

  /** Feedback of the wrong sign ends at a limit. */
  @Override
  boolean isPlain(Readout readout) {
    return isLikely() && readout.isSaturated();
  }

  @Override
  String text() {
    return mistake.text();
  }
}
