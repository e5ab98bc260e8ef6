package dev.retc.internal.design;

import dev.retc.internal.problem.Problem;
import org.ejml.simple.SimpleMatrix;

/**
 * How the error of the controller's estimate moves. Without an observer the estimate is the
 * measurement itself. With a load estimate, the error and the process noise have the load's entries
 * too.
 *
 * <pre>
 * innovation = C e + v,   e⁺ = F (e − L · innovation) + process noise
 * </pre>
 *
 * @param delayed whether the controller plans from the state that it predicts for the next step
 */
record EstimationError(
    Sampled plant, SimpleMatrix f, SimpleMatrix c, SimpleMatrix l, boolean delayed) {
  static EstimationError of(Problem problem) {
    Sampled plant = Sampled.of(problem);
    SimpleMatrix l =
        problem
            .observer()
            .map(observer -> Kalman.gain(problem, observer))
            .orElse(SimpleMatrix.identity(plant.states()));
    int length = l.getNumRows();
    return new EstimationError(
        plant,
        plant.held().extractMatrix(0, length, 0, length),
        new SimpleMatrix(problem.outputs(), length).combine(0, 0, problem.plant().outputMap()),
        l,
        problem.scenario().delayed());
  }

  int length() {
    return l.getNumRows();
  }

  /** F(I − LC): one step of the error before a measurement. */
  SimpleMatrix step() {
    return f.minus(f.mult(l).mult(c));
  }

  /**
   * The map from an innovation to the change of the z that the controller plans from. A change of
   * the load moves the target's input the other way, and so the w of z with it.
   */
  SimpleMatrix correction() {
    SimpleMatrix ofZ =
        new SimpleMatrix(plant.states() + plant.inputs(), l.getNumCols()).combine(0, 0, l);
    return delayed ? plant.held().mult(ofZ) : ofZ;
  }
}
