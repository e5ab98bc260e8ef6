package dev.retc.internal.host.board;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/**
 * Where a wired plant starts, given its first measurement. An observer that began at initial.x
 * would read any difference from that as a speed.
 */
public final class FirstEstimate {
  private static final double TOLERANCE = 1e-8;

  private final double[] assumed;
  private final double[] expected;

  /** From a surprise in the measurement to the change of state that explains it. */
  private final double[][] explanation;

  private final boolean[] relative;

  public FirstEstimate(Problem problem) {
    assumed = problem.initial().x();
    expected = problem.outputsAt(assumed);
    relative = new boolean[problem.outputs()];
    if (!problem.hardware().isWired()) {
      explanation = new double[assumed.length][relative.length];
      return;
    }
    Sampled plant = Sampled.of(problem.plant());
    SimpleMatrix c = problem.plant().outputMap();
    int n = plant.states();
    SimpleMatrix drift = plant.a().minus(SimpleMatrix.identity(n));
    // A steady state explains what it can, and the nearest state the rest.
    SimpleMatrix steady = kernel(drift.concatColumns(plant.b())).rows(0, n);
    SimpleMatrix atRest = steady.mult(inverse(c.mult(steady), c));
    SimpleMatrix rest = SimpleMatrix.identity(relative.length).minus(c.mult(atRest));
    explanation =
        Matrices.padded(atRest.plus(c.pseudoInverse().mult(rest)), assumed.length, relative.length)
            .toArray2();
    for (HalfSpace row : problem.constraints().states()) {
      drift = drift.concatRows(new SimpleMatrix(1, n, true, Arrays.copyOf(row.normal(), n)));
    }
    SimpleMatrix free = c.mult(kernel(drift));
    SimpleMatrix projection = free.mult(inverse(free, c));
    for (int i = 0; i < relative.length; i++) {
      Hardware.Sensor sensor = problem.hardware().sensors().get(i);
      relative[i] = sensor.encoder() && !sensor.absolute() && projection.get(i, i) > 1 - TOLERANCE;
    }
  }

  /** The projection on the vectors that m sends to zero. */
  private static SimpleMatrix kernel(SimpleMatrix m) {
    SimpleMatrix basis = Matrices.nullSpace(m);
    return basis.getNumCols() == 0
        ? new SimpleMatrix(m.getNumCols(), m.getNumCols())
        : basis.mult(Matrices.scaledInverse(basis.transpose().mult(basis))).mult(basis.transpose());
  }

  /** The pseudo-inverse of m, with what is mere round-off beside {@code scale} taken as zero. */
  private static SimpleMatrix inverse(SimpleMatrix m, SimpleMatrix scale) {
    SimpleSVD<SimpleMatrix> svd = m.svd(true);
    double least = TOLERANCE * scale.elementMaxAbs();
    SimpleMatrix inverted =
        svd.getW().elementOp((int i, int j, double value) -> value > least ? 1 / value : 0);
    return svd.getV().mult(inverted).mult(svd.getU().transpose());
  }

  /**
   * Whether measurement i is an encoder whose zero is arbitrary: the plant can rest at any reading
   * of it, and no constraint tells one from another.
   */
  public boolean isRelative(int i) {
    return relative[i];
  }

  /** Measurement i at initial.x. */
  public double expected(int i) {
    return expected[i];
  }

  /** Writes the state x for the first measurement y. Allocates nothing. */
  public void write(double[] y, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = assumed[i];
      for (int j = 0; j < y.length; j++) {
        x[i] += explanation[i][j] * (y[j] - expected[j]);
      }
    }
  }
}
