package dev.retc.internal.problem;

import dev.retc.internal.math.Matrices;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** The bounds on the state that the measured outputs decide by themselves. */
public final class OutputBounds {
  private OutputBounds() {}

  /** Returns them as half-spaces on the outputs, in the user's units. */
  public static List<HalfSpace> of(Problem problem) {
    SimpleMatrix c = problem.outputMap();
    SimpleMatrix fromOutputs = c.pseudoInverse();
    List<HalfSpace> bounds = new ArrayList<>();
    for (HalfSpace bound : problem.constraints().states()) {
      double[] normal = bound.before(fromOutputs).normal();
      SimpleMatrix own = new SimpleMatrix(bound.normal());
      if (c.transpose().mult(new SimpleMatrix(normal)).minus(own).normF() <= 1e-9 * own.normF()) {
        bounds.add(
            new HalfSpace(
                normal,
                Matrices.dot(normal, problem.origin().y()),
                bound.bound(),
                bound.key(),
                bound.unit()));
      }
    }
    return bounds;
  }
}
