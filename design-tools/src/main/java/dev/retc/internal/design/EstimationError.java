package dev.retc.internal.design;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Plant;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * How the error of the controller's estimate moves: that of the plant's own states, then that of
 * the load if it is estimated. Without an observer the estimate is the measurement itself.
 *
 * <pre>
 * innovation = C e + v,   e⁺ = F (e − L · innovation) + process noise
 * </pre>
 *
 * @param loads the directions of the inputs in which a load is estimated; no columns if none is
 */
record EstimationError(Problem problem, SimpleMatrix loads, SimpleMatrix l) {
  static EstimationError of(Problem problem) {
    return problem
        .observer()
        .map(observer -> Kalman.of(problem, observer))
        .orElseGet(
            () ->
                new EstimationError(
                    problem,
                    new SimpleMatrix(problem.inputs(), 0),
                    SimpleMatrix.identity(problem.ownStates())));
  }

  /** A constant load follows the dynamics of a held input. */
  static SimpleMatrix dynamics(Sampled own, SimpleMatrix loads) {
    return loads.getNumCols() == 0 ? own.a() : new Sampled(own.a(), own.b().mult(loads)).held();
  }

  int length() {
    return l.getNumRows();
  }

  SimpleMatrix f() {
    return dynamics(Sampled.of(problem.plant()), loads);
  }

  SimpleMatrix c() {
    return outputMap(problem.plant(), loads);
  }

  /** A load shows at once through a direct term. */
  static SimpleMatrix outputMap(Plant plant, SimpleMatrix loads) {
    return plant.outputMap().concatColumns(plant.direct().mult(loads));
  }

  /** F(I − LC): one step of the error before a measurement. */
  SimpleMatrix step() {
    SimpleMatrix f = f();
    return f.minus(f.mult(l).mult(c()));
  }

  /**
   * From an error to what it means for z. A load is in every past input, and moves the target's
   * input the other way, and so the w of z with it.
   */
  SimpleMatrix onZ() {
    int n = problem.ownStates();
    SimpleMatrix map =
        Matrices.padded(SimpleMatrix.identity(n), problem.states() + problem.inputs(), length());
    int[] inputs =
        IntStream.concat(
                Arrays.stream(problem.pastInputs().inputs()), IntStream.range(0, problem.inputs()))
            .toArray();
    for (int i = 0; i < inputs.length && length() > n; i++) {
      if (inputs[i] < problem.inputs()) {
        map.insertIntoThis(n + i, n, loads.getRow(inputs[i]));
      }
    }
    return map;
  }

  /** The L that the controller takes. */
  SimpleMatrix gain() {
    return onZ()
        .mult(l)
        .rows(0, problem.states() + (loads.getNumCols() > 0 ? problem.inputs() : 0));
  }

  /** From an innovation to the change of the z that the controller plans from. */
  SimpleMatrix correction() {
    return Matrices.power(Sampled.of(problem).held(), problem.scenario().delay())
        .mult(onZ().mult(l));
  }
}
