package dev.retc.internal.sim;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.TruePlant;
import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Relates the true plant's states to the model's, in which costs, bounds, starts and pushes are
 * written. Both are deviations from the operating point, without past inputs.
 *
 * @param toModel gives a state of the model that has the true outputs
 */
public record TrueStates(SimpleMatrix toModel, SimpleMatrix fromModel) {
  /** A plant in states of its own is matched by its free response over the next few steps. */
  public static TrueStates of(Problem problem) {
    TruePlant truth = problem.scenario().truth();
    int n = problem.ownStates();
    SimpleMatrix map =
        truth.sharesStates()
            ? Matrices.padded(SimpleMatrix.identity(n), n, truth.linear().a().getNumRows())
            : freeResponse(problem.plant(), n)
                .pseudoInverse()
                .mult(freeResponse(truth.linear(), n));
    SimpleMatrix c = problem.plant().outputMap();
    SimpleMatrix miss = truth.linear().outputMap().minus(c.mult(map));
    SimpleMatrix exact = miss.elementMaxAbs() > 0 ? map.plus(c.pseudoInverse().mult(miss)) : map;
    return new TrueStates(exact, truth.sharesStates() ? map.transpose() : exact.pseudoInverse());
  }

  private static SimpleMatrix freeResponse(Problem.Plant plant, int steps) {
    SimpleMatrix a = Sampled.of(plant).a();
    return new SimpleMatrix(0, a.getNumCols())
        .concatRows(
            Stream.iterate(plant.outputMap(), rows -> rows.mult(a))
                .limit(steps)
                .toArray(SimpleMatrix[]::new));
  }

  /** Returns the true state at the start, followed by the past inputs of its dead time. */
  public double[] start(Problem problem) {
    return matching(problem, problem.initial().x(), problem.initial().w());
  }

  /**
   * The same for any state of the model and an input that has always been w, in the user's units.
   */
  double[] matching(Problem problem, double[] x, double[] w) {
    OperatingPoint point = problem.operatingPoint();
    double[] own = Arrays.copyOf(Matrices.minus(x, point.x()), problem.ownStates());
    return problem
        .scenario()
        .truth()
        .pastInputs()
        .extend(Matrices.apply(fromModel, own), Matrices.minus(w, point.u()));
  }
}
