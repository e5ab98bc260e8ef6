package dev.retc.internal.math;

import dev.retc.internal.io.BadInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/**
 * The modes of x⁺ = Ax that the outputs Cx never see. For the modes that no input reaches,
 * transpose.
 *
 * <p>They are found as a subspace, by orthogonal steps. A test on each eigenvalue would miss a
 * chain of integrators, whose k equal poles are computed a k-th root of the rounding error apart.
 *
 * @param basis the unseen subspace, in coordinates in which all states are seen about equally
 * @param poles the eigenvalues of A on it
 */
public record Modes(SimpleMatrix basis, List<Complex_F64> poles) {
  private static final double UNSEEN = 1e-10;
  private static final double ON_THE_CIRCLE = 1e-11;

  public static Modes unseen(SimpleMatrix a, SimpleMatrix c) {
    int n = a.getNumRows();
    // A fast-sampled A is nearly I, which changes no subspace.
    SimpleMatrix change = a.minus(SimpleMatrix.identity(n));
    double[] scales = scales(change, c);
    SimpleMatrix inverse =
        SimpleMatrix.diag(Arrays.stream(scales).map(scale -> 1 / scale).toArray());
    SimpleMatrix scaled = SimpleMatrix.diag(scales).mult(change).mult(inverse);
    SimpleMatrix outputs = c.mult(inverse);
    List<SimpleMatrix> rows = new ArrayList<>();
    for (int i = 0; i < outputs.getNumRows(); i++) {
      addIfNew(rows, outputs.getRow(i), UNSEEN * outputs.getRow(i).normF());
    }
    for (int i = 0; i < rows.size(); i++) {
      addIfNew(rows, rows.get(i).mult(scaled), UNSEEN * scaled.elementMaxAbs());
    }
    int seen = rows.size();
    for (int i = 0; i < n; i++) {
      addIfNew(rows, SimpleMatrix.identity(n).getRow(i), 0.5 / n);
    }
    if (seen == n) {
      return new Modes(new SimpleMatrix(n, 0), List.of());
    }
    SimpleMatrix basis =
        new SimpleMatrix(0, n)
            .concatRows(rows.subList(seen, rows.size()).toArray(SimpleMatrix[]::new))
            .transpose();
    return new Modes(basis, poles(basis.transpose().mult(scaled).mult(basis)));
  }

  /**
   * The eigenvalues of I + change. EJML's iteration can stall on repeated ones, but not in all
   * coordinates.
   */
  private static List<Complex_F64> poles(SimpleMatrix change) {
    int n = change.getNumRows();
    Random random = new Random(0);
    SimpleMatrix turned = change;
    for (int attempt = 0; attempt < 20; attempt++) {
      EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, false, false);
      if (eigen.decompose(turned.copy().getDDRM())) {
        return IntStream.range(0, n)
            .mapToObj(i -> eigen.getEigenvalue(i).plus(new Complex_F64(1, 0)))
            .toList();
      }
      SimpleMatrix turn = SimpleMatrix.wrap(RandomMatrices_DDRM.orthogonal(n, n, random));
      turned = turn.transpose().mult(change).mult(turn);
    }
    throw BadInput.illScaled();
  }

  /**
   * How strongly each state is first seen, directly or through a chain of others; 1 if it is not.
   */
  private static double[] scales(SimpleMatrix change, SimpleMatrix c) {
    int n = change.getNumRows();
    double[] scales =
        IntStream.range(0, n).mapToDouble(j -> c.getColumn(j).elementMaxAbs()).toArray();
    // About the largest eigenvalue, whatever the units.
    SimpleMatrix square = change.mult(change);
    double pace = Math.max(change.diag().elementMaxAbs(), Math.sqrt(square.diag().elementMaxAbs()));
    for (int pass = 0; pass < n; pass++) {
      double[] known = scales.clone();
      for (int j = 0; j < n; j++) {
        for (int i = 0; i < n && known[j] == 0; i++) {
          scales[j] =
              Math.max(scales[j], known[i] * Math.abs(change.get(i, j)) / Math.max(pace, 1e-3));
        }
      }
    }
    return Arrays.stream(scales).map(scale -> scale > 0 ? scale : 1).toArray();
  }

  private static void addIfNew(List<SimpleMatrix> rows, SimpleMatrix row, double least) {
    SimpleMatrix rest = row;
    for (int j = 0; j < 2 * rows.size(); j++) {
      SimpleMatrix known = rows.get(j % rows.size());
      rest = rest.plus(-known.dot(rest), known);
    }
    if (rest.normF() > least && rows.size() < row.getNumCols()) {
      rows.add(rest.divide(rest.normF()));
    }
  }

  /**
   * Whether one neither grows nor dies out. The mean of k scattered copies of a pole is still
   * accurate.
   */
  public boolean hasUndamped() {
    for (Complex_F64 pole : poles) {
      List<Complex_F64> near =
          poles.stream()
              .sorted(Comparator.comparingDouble(other -> other.minus(pole).getMagnitude()))
              .toList();
      Complex_F64 sum = new Complex_F64();
      for (int k = 1;
          k <= near.size()
              && near.get(k - 1).minus(pole).getMagnitude() <= Math.pow(1e-12, 1.0 / k);
          k++) {
        sum = sum.plus(near.get(k - 1));
        if (Math.abs(sum.getMagnitude() / k - 1) < ON_THE_CIRCLE) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether one does not die out. */
  public boolean hasLasting() {
    return hasUndamped() || poles.stream().anyMatch(pole -> pole.getMagnitude() > 1);
  }

  /** The states that take part in them. */
  public IntStream states() {
    return IntStream.range(0, basis.getNumRows()).filter(i -> basis.getRow(i).normF() > 0.01);
  }
}
