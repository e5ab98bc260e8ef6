package dev.retc.internal.sim;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.PastInputs;
import dev.retc.internal.problem.Plant;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Relates the true plant's states to the model's, in which costs, bounds, starts and pushes are
 * written. Both are deviations from the operating point.
 *
 * @param past the true plant's past inputs, which reach as far back as the model's too
 * @param toModel gives a state of the model that has the true outputs, each with its past inputs
 * @param fromModel the other way, for the plants' own states alone
 */
public record TrueStates(PastInputs past, SimpleMatrix toModel, SimpleMatrix fromModel) {
  /** A plant in states of its own is matched by its free response over the next few steps. */
  public static TrueStates of(Problem problem) {
    Plant truth = problem.scenario().truth().linear();
    boolean shared = problem.scenario().truth().sharesStates();
    PastInputs ofModel = problem.pastInputs();
    PastInputs past = PastInputs.of(truth).atLeast(q -> ofModel.depths()[q]);
    int n = problem.ownStates();
    SimpleMatrix own =
        shared
            ? Matrices.padded(SimpleMatrix.identity(n), n, truth.states())
            : freeResponse(problem.plant(), n).pseudoInverse().mult(freeResponse(truth, n));
    SimpleMatrix map = Matrices.padded(own, problem.states(), truth.states() + past.count());
    for (int q = 0; q < ofModel.depths().length; q++) {
      for (int age = 1; age <= ofModel.depths()[q]; age++) {
        map.set(n + ofModel.position(q, age), truth.states() + past.position(q, age), 1);
      }
    }
    SimpleMatrix miss = past.outputMap(truth).minus(problem.outputMap().mult(map));
    if (miss.elementMaxAbs() > 0) {
      map.insertIntoThis(
          0, 0, map.rows(0, n).plus(problem.plant().outputMap().pseudoInverse().mult(miss)));
    }
    return new TrueStates(
        past,
        map,
        shared ? own.transpose() : map.extractMatrix(0, n, 0, truth.states()).pseudoInverse());
  }

  private static SimpleMatrix freeResponse(Plant plant, int steps) {
    SimpleMatrix a = Sampled.of(plant).a();
    return new SimpleMatrix(0, a.getNumCols())
        .concatRows(
            Stream.iterate(plant.outputMap(), rows -> rows.mult(a))
                .limit(steps)
                .toArray(SimpleMatrix[]::new));
  }

  /** Returns the true state at the start, followed by these past inputs. */
  public double[] start(Problem problem, PastInputs kept) {
    return matching(problem, kept, problem.initial().x(), problem.initial().w());
  }

  /**
   * The same for any state of the model and an input that has always been w, in the user's units.
   */
  double[] matching(Problem problem, PastInputs kept, double[] x, double[] w) {
    OperatingPoint point = problem.operatingPoint();
    double[] own = Arrays.copyOf(Matrices.minus(x, point.x()), problem.ownStates());
    return kept.extend(Matrices.apply(fromModel, own), Matrices.minus(w, point.u()));
  }
}
