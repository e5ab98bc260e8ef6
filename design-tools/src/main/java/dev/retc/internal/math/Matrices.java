package dev.retc.internal.math;

import dev.retc.internal.io.BadInput;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/** Small additions to EJML. */
public final class Matrices {
  /** A sum this far below its terms is taken for an exact zero. */
  private static final double CANCELLED = 1e-9;

  private Matrices() {}

  public static SimpleMatrix symmetrised(SimpleMatrix m) {
    return m.plus(m.transpose()).scale(0.5);
  }

  /** Returns T'PT. */
  public static SimpleMatrix congruence(SimpleMatrix p, SimpleMatrix t) {
    return symmetrised(t.transpose().mult(p).mult(t));
  }

  public static SimpleMatrix power(SimpleMatrix m, int exponent) {
    SimpleMatrix power = SimpleMatrix.identity(m.getNumRows());
    for (int i = 0; i < exponent; i++) {
      power = m.mult(power);
    }
    return power;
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
    EigenDecomposition_F64<DMatrixRMaj> eigen = eigen(congruence(m, unitDiagonal(reference, -1)));
    return IntStream.range(0, m.getNumRows())
        .mapToDouble(i -> eigen.getEigenvalue(i).real)
        .min()
        .orElseThrow();
  }

  /** Returns a G with GG' = m, which must be positive semi-definite. */
  public static SimpleMatrix squareRoot(SimpleMatrix m) {
    EigenDecomposition_F64<DMatrixRMaj> eigen = eigen(congruence(m, unitDiagonal(m, -1)));
    SimpleMatrix root = m.createLike();
    for (int i = 0; i < m.getNumRows(); i++) {
      double length = Math.sqrt(Math.max(0, eigen.getEigenvalue(i).real));
      root.setColumn(
          i, SimpleMatrix.wrap(Objects.requireNonNull(eigen.getEigenVector(i))).scale(length));
    }
    return unitDiagonal(m, 1).mult(root);
  }

  /**
   * A root of low rank, with R'R nearly the matrix.
   *
   * @param factor R
   * @param inverse a matrix that R takes to I
   */
  public record Root(SimpleMatrix factor, SimpleMatrix inverse) {}

  /**
   * Leaves out what is below a share of the largest eigenvalue, with a rank that no unit changes.
   */
  public static Root rootOfRank(SimpleMatrix m, double share) {
    EigenDecomposition_F64<DMatrixRMaj> eigen = eigen(congruence(m, unitDiagonal(m, -1)));
    int n = m.getNumRows();
    double most =
        IntStream.range(0, n).mapToDouble(i -> eigen.getEigenvalue(i).real).max().orElse(0);
    int[] kept =
        IntStream.range(0, n).filter(i -> eigen.getEigenvalue(i).real > share * most).toArray();
    SimpleMatrix factor = new SimpleMatrix(kept.length, n);
    SimpleMatrix inverse = new SimpleMatrix(n, kept.length);
    for (int k = 0; k < kept.length; k++) {
      SimpleMatrix v = SimpleMatrix.wrap(Objects.requireNonNull(eigen.getEigenVector(kept[k])));
      double length = Math.sqrt(eigen.getEigenvalue(kept[k]).real);
      factor.setRow(k, unitDiagonal(m, 1).mult(v).scale(length).transpose());
      inverse.setColumn(k, unitDiagonal(m, -1).mult(v).divide(length));
    }
    return new Root(factor, inverse);
  }

  /** Returns the upper triangular R with R'R = m, which must be positive definite. */
  public static SimpleMatrix cholesky(SimpleMatrix m) {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky =
        DecompositionFactory_DDRM.chol(m.getNumRows(), false);
    if (!cholesky.decompose(m.copy().getDDRM())) {
      throw BadInput.illScaled();
    }
    return SimpleMatrix.wrap(cholesky.getT(null));
  }

  /**
   * Returns a product in which an entry that is no more than the rounding of its terms is 0. Use it
   * before anything that scales by size, which would take that rounding for a signal.
   */
  public static SimpleMatrix product(SimpleMatrix left, SimpleMatrix right) {
    SimpleMatrix terms = sizes(left).mult(sizes(right));
    return left.mult(right)
        .elementOp((int i, int j, double a) -> Math.abs(a) <= CANCELLED * terms.get(i, j) ? 0 : a);
  }

  private static SimpleMatrix sizes(SimpleMatrix m) {
    return m.elementOp((int i, int j, double a) -> Math.abs(a));
  }

  /**
   * Returns a basis of the vectors that m sends to zero. Rows and columns are scaled first, so that
   * no unit changes the rank, and an entry that is zero in all of them is exactly so.
   */
  public static SimpleMatrix nullSpace(SimpleMatrix m) {
    SimpleMatrix level = inverseSizes(m.transpose()).mult(m);
    SimpleMatrix scale = inverseSizes(level);
    SimpleSVD<SimpleMatrix> svd = level.mult(scale).svd();
    double[] values = svd.getSingularValues();
    int rank = (int) Arrays.stream(values).filter(value -> value > 1e-13 * values[0]).count();
    // The basis is as accurate as the rounding, times the condition of the rest.
    double noise = rank == 0 ? 0 : Math.min(1e-6, 1e-14 * values[0] / values[rank - 1]);
    SimpleMatrix v = svd.getV();
    return scale.mult(
        new SimpleMatrix(m.getNumCols(), m.getNumCols() - rank)
            .elementOp(
                (int i, int j, double unused) ->
                    Math.abs(v.get(i, rank + j)) > noise ? v.get(i, rank + j) : 0));
  }

  /** On a diagonal, 1 over the largest entry of each column. */
  private static SimpleMatrix inverseSizes(SimpleMatrix m) {
    return SimpleMatrix.diag(
        IntStream.range(0, m.getNumCols())
            .mapToDouble(j -> m.getColumn(j).elementMaxAbs())
            .map(most -> most > 0 ? 1 / most : 1)
            .toArray());
  }

  /** Returns m in the top left corner of a matrix of zeros. */
  public static SimpleMatrix padded(SimpleMatrix m, int rows, int columns) {
    return new SimpleMatrix(rows, columns).combine(0, 0, m);
  }

  /**
   * Returns the pseudo-inverse of a positive semi-definite matrix, with a rank that no unit
   * changes.
   */
  public static SimpleMatrix scaledInverse(SimpleMatrix m) {
    SimpleMatrix inverse = rootOfRank(m, 1e-13).inverse();
    return inverse.mult(inverse.transpose());
  }

  public static double[] plus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
  }

  public static double[] minus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray();
  }

  /** Returns diag(m) to the power ±1/2, with 1 for its zeros. */
  private static SimpleMatrix unitDiagonal(SimpleMatrix m, int sign) {
    return SimpleMatrix.diag(
        IntStream.range(0, m.getNumRows())
            .mapToDouble(i -> Math.abs(m.get(i, i)))
            .map(d -> d > 0 ? Math.pow(d, sign / 2.0) : 1)
            .toArray());
  }

  private static EigenDecomposition_F64<DMatrixRMaj> eigen(SimpleMatrix symmetric) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(symmetric.getNumRows(), true, true);
    if (symmetric.hasUncountable() || !eigen.decompose(symmetric.getDDRM())) {
      throw BadInput.illScaled();
    }
    return eigen;
  }

  /** Returns row · v, over the length of the row. Allocates nothing. */
  public static double dot(double[] row, double[] v) {
    double sum = 0;
    for (int i = 0; i < row.length; i++) {
      sum += row[i] * v[i];
    }
    return sum;
  }

  /** y ← y + factor · x. */
  public static void addTo(double[] y, double factor, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }
}
