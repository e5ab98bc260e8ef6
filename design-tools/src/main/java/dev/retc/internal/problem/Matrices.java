package dev.retc.internal.problem;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/** Small additions to EJML. */
public final class Matrices {
  private Matrices() {}

  public static SimpleMatrix symmetrised(SimpleMatrix m) {
    return m.plus(m.transpose()).scale(0.5);
  }

  /** Returns T'PT. */
  public static SimpleMatrix congruence(SimpleMatrix p, SimpleMatrix t) {
    return symmetrised(t.transpose().mult(p).mult(t));
  }

  /** Returns v'Pv. */
  public static double form(SimpleMatrix p, double[] v) {
    double sum = 0;
    for (int i = 0; i < v.length; i++) {
      for (int j = 0; j < v.length; j++) {
        sum += v[i] * p.get(i, j) * v[j];
      }
    }
    return sum;
  }

  /** Returns Mv. */
  public static double[] apply(SimpleMatrix m, double[] v) {
    return m.mult(new SimpleMatrix(v)).getDDRM().data;
  }

  /**
   * Returns the least eigenvalue of a symmetric matrix scaled to a unit diagonal: free of units.
   */
  public static double leastScaledEigenvalue(SimpleMatrix m) {
    return leastScaledEigenvalue(m, m);
  }

  /** The same, scaled by what would give {@code reference} a unit diagonal. */
  public static double leastScaledEigenvalue(SimpleMatrix m, SimpleMatrix reference) {
    int size = m.getNumRows();
    double[] scales =
        IntStream.range(0, size)
            .mapToDouble(i -> Math.abs(reference.get(i, i)))
            .map(d -> d > 0 ? 1 / Math.sqrt(d) : 1)
            .toArray();
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, false, true);
    if (!eigen.decompose(congruence(m, SimpleMatrix.diag(scales)).getDDRM())) {
      return Double.NEGATIVE_INFINITY;
    }
    return IntStream.range(0, size)
        .mapToDouble(i -> eigen.getEigenvalue(i).real)
        .min()
        .orElseThrow();
  }
}
