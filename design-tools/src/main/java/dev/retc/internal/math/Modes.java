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

  /**
   * Shorter coordinates for a state: {@code to} gives them, and {@code from} is its right inverse.
   */
  public record Part(SimpleMatrix to, SimpleMatrix from) {}

  /** Orthonormal rows that span what the outputs see, once the states are scaled. */
  private record Sight(SimpleMatrix scale, SimpleMatrix inverse, List<SimpleMatrix> rows) {
    static Sight of(SimpleMatrix change, SimpleMatrix c) {
      double[] scales = scales(change, c);
      Sight sight =
          new Sight(
              SimpleMatrix.diag(scales),
              SimpleMatrix.diag(Arrays.stream(scales).map(scale -> 1 / scale).toArray()),
              new ArrayList<>());
      SimpleMatrix scaled = sight.scaled(change);
      SimpleMatrix outputs = c.mult(sight.inverse);
      for (int i = 0; i < outputs.getNumRows(); i++) {
        addIfNew(sight.rows, outputs.getRow(i), UNSEEN * outputs.getRow(i).normF());
      }
      for (int i = 0; i < sight.rows.size(); i++) {
        addIfNew(sight.rows, sight.rows.get(i).mult(scaled), UNSEEN * scaled.elementMaxAbs());
      }
      return sight;
    }

    SimpleMatrix scaled(SimpleMatrix change) {
      return scale.mult(change).mult(inverse);
    }

    SimpleMatrix from(int first) {
      return new SimpleMatrix(0, scale.getNumCols())
          .concatRows(rows.subList(first, rows.size()).toArray(SimpleMatrix[]::new));
    }
  }

  /** Returns the part of x⁺ = x + change · x that the outputs do see. */
  public static Part seen(SimpleMatrix change, SimpleMatrix c) {
    Sight sight = Sight.of(change, c);
    return new Part(sight.from(0).mult(sight.scale), sight.inverse.mult(sight.from(0).transpose()));
  }

  public static Modes unseen(SimpleMatrix a, SimpleMatrix c) {
    int n = a.getNumRows();
    // A fast-sampled A is nearly I, which changes no subspace.
    SimpleMatrix change = a.minus(SimpleMatrix.identity(n));
    Sight sight = Sight.of(change, c);
    int seen = sight.rows.size();
    if (seen == n) {
      return new Modes(new SimpleMatrix(n, 0), List.of());
    }
    for (int i = 0; i < n; i++) {
      addIfNew(sight.rows, SimpleMatrix.identity(n).getRow(i), 0.5 / n);
    }
    SimpleMatrix basis = sight.from(seen).transpose();
    return new Modes(basis, poles(basis.transpose().mult(sight.scaled(change)).mult(basis)));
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
