package dev.retc.internal.sim;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Plant;
import dev.retc.internal.problem.Problem;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Dry friction on one input. In each step it takes the force, up to its limit, that leaves the
 * least speed (Moreau's time stepping). So the plant sticks exactly, and never chatters.
 */
public final class Friction {
  /** The speed is speed · x + speedAtRest, with x counted from the operating point. */
  public final double[] speed;

  public final double speedAtRest;

  /** What a force of 1, in the input's unit, does to x in a step. */
  public final double[] effect;

  private final double sliding;
  private final double breakaway;
  private boolean stuck = true;

  /** Takes the true plant, with the period in which it is moved. */
  public Friction(Problem problem, Plant plant, int q) {
    sliding = problem.scenario().truth().friction()[q];
    breakaway = problem.scenario().truth().stiction()[q];
    SimpleMatrix b = Sampled.of(plant).b().getColumn(q);
    SimpleMatrix c = plant.outputMap();
    // The output of the same number, or else the next that this input moves.
    int i =
        IntStream.range(q, q + c.getNumRows())
            .map(next -> next % c.getNumRows())
            .filter(output -> c.getRow(output).dot(b) != 0)
            .findFirst()
            .orElse(0);
    SimpleMatrix rate =
        plant.a().plus(plant.continuous() ? 0 : -1, SimpleMatrix.identity(b.getNumRows()));
    boolean isPosition =
        plant.continuous() ? c.getRow(i).dot(plant.b().getColumn(q)) == 0 : integrates(rate);
    speed = (isPosition ? c.getRow(i).mult(rate) : c.getRow(i)).getDDRM().data;
    speedAtRest = isPosition ? 0 : problem.operatingPoint().y()[i];
    effect = b.getDDRM().data;
  }

  private static boolean integrates(SimpleMatrix rate) {
    return rate.eig().getEigenvalues().stream().anyMatch(pole -> pole.getMagnitude() < 1e-6);
  }

  /** Takes the state as it would be after a step without friction. Allocates nothing. */
  void brake(double[] x) {
    double toStop = -(Matrices.dot(speed, x) + speedAtRest) / Matrices.dot(speed, effect);
    stuck = Math.abs(toStop) <= (stuck ? breakaway : sliding);
    double force = stuck ? toStop : Math.signum(toStop) * sliding;
    for (int i = 0; i < effect.length && Double.isFinite(toStop); i++) {
      x[i] += force * effect[i];
    }
  }
}
