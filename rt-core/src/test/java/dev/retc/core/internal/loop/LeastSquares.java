package dev.retc.core.internal.loop;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.ejml.simple.SimpleMatrix;

/** Least squares under inequalities, reduced to non-negative least squares (Lawson and Hanson). */
final class LeastSquares {
  private LeastSquares() {}

  /** Minimises |map · (1, v)|² with row · (1, v) ≤ 1 for all rows. Infinite if no v is. */
  static double minimum(SimpleMatrix map, List<double[]> polytope) {
    int size = map.getNumCols() - 1;
    SimpleMatrix constant = map.cols(0, 1);
    if (size == 0) {
      boolean inside = polytope.stream().allMatch(row -> row[0] <= 1 + 1e-9);
      return inside ? constant.dot(constant) : Double.POSITIVE_INFINITY;
    }
    SimpleMatrix linear = map.cols(1, size + 1);
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
    qr.decompose(linear.copy().getDDRM());
    SimpleMatrix whiten = SimpleMatrix.wrap(qr.getR(null, true)).invert();
    SimpleMatrix free = linear.solve(constant).negative();
    SimpleMatrix rest = constant.plus(linear.mult(free));
    double least = rest.dot(rest);
    if (polytope.isEmpty() || least == 0) {
      return least;
    }
    // With v = free + √least · whiten · y, the cost is least · (1 + |y|²).
    SimpleMatrix columns = new SimpleMatrix(size + 1, polytope.size());
    for (int i = 0; i < polytope.size(); i++) {
      SimpleMatrix row = new SimpleMatrix(polytope.get(i)).transpose();
      SimpleMatrix normal = row.cols(1, size + 1);
      double slack = 1 + 1e-12 - row.get(0) - normal.mult(free).get(0);
      SimpleMatrix column =
          normal
              .mult(whiten)
              .scale(Math.sqrt(least))
              .concatColumns(SimpleMatrix.filled(1, 1, slack));
      columns.setColumn(i, column.transpose().divide(-column.normF()));
    }
    SimpleMatrix target = new SimpleMatrix(size + 1, 1);
    target.set(size, 1);
    // The residual's square is 1 / (1 + |y|²).
    double residual = nonNegativeResidual(columns, target);
    return residual < 1e-7 ? Double.POSITIVE_INFINITY : least / (residual * residual);
  }

  private static double nonNegativeResidual(SimpleMatrix columns, SimpleMatrix target) {
    SimpleMatrix weights = new SimpleMatrix(columns.getNumCols(), 1);
    List<Integer> positive = new ArrayList<>();
    for (int round = 0; round < 1000; round++) {
      SimpleMatrix residual = target.minus(columns.mult(weights));
      SimpleMatrix gradient = columns.transpose().mult(residual);
      int best = -1;
      for (int i = 0; i < gradient.getNumRows(); i++) {
        if (!positive.contains(i) && (best < 0 || gradient.get(i) > gradient.get(best))) {
          best = i;
        }
      }
      if (best < 0
          || residual.normF() < 1e-7
          || gradient.get(best) < 1e-13 + 1e-11 * residual.normF()) {
        return residual.normF();
      }
      positive.add(best);
      while (!positive.isEmpty() && !settle(columns, target, positive, weights)) {
        positive.removeIf(i -> weights.get(i) == 0);
      }
    }
    throw new AssertionError("the reference solver did not converge");
  }

  /** Moves towards the least-squares weights; returns false if one reaches zero on the way. */
  private static boolean settle(
      SimpleMatrix columns, SimpleMatrix target, List<Integer> positive, SimpleMatrix weights) {
    SimpleMatrix chosen = new SimpleMatrix(columns.getNumRows(), positive.size());
    for (int c = 0; c < positive.size(); c++) {
      chosen.setColumn(c, columns.getColumn(positive.get(c)));
    }
    SimpleMatrix goal = chosen.solve(target);
    double step = 1;
    int blocked = -1;
    for (int c = 0; c < positive.size(); c++) {
      double now = weights.get(positive.get(c));
      if (goal.get(c) <= 0 && now / (now - goal.get(c)) <= step) {
        step = now / (now - goal.get(c));
        blocked = c;
      }
    }
    for (int c = 0; c < positive.size(); c++) {
      double now = weights.get(positive.get(c));
      weights.set(
          positive.get(c), c == blocked ? 0 : Math.max(0, now + step * (goal.get(c) - now)));
    }
    return blocked < 0;
  }
}
