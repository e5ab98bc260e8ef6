package dev.retc.internal.math;

import static org.ejml.dense.row.CommonOps_DDRM.addEquals;
import static org.ejml.dense.row.CommonOps_DDRM.extract;
import static org.ejml.dense.row.CommonOps_DDRM.insert;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransA;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * Minimises Σ v'H_k v / 2 + g_k'v over stages v = (z, d) with z⁺ = Fv + c_k, by a Riccati
 * recursion. In a stage that is not free, d is 0.
 */
final class StageRiccati {
  private final DMatrixRMaj dynamics;
  private final double[][] rows;
  private final IntPredicate isFree;
  private final int states;
  private final int size;

  /** For each stage, the K of d = Kz and the inverse curvature in d. */
  private final DMatrixRMaj[] gains;

  private final DMatrixRMaj[] inverses;

  /** For each stage, its c_k, and what that adds to the slope of the cost to go. */
  private final double[][] drifts;

  private final double[][] pulls;

  StageRiccati(SimpleMatrix dynamics, double[][] drifts, IntPredicate isFree) {
    int stages = drifts.length;
    this.drifts = drifts;
    pulls = new double[stages][dynamics.getNumRows()];
    this.dynamics = dynamics.getDDRM();
    this.isFree = isFree;
    rows = dynamics.toArray2();
    states = dynamics.getNumRows();
    size = dynamics.getNumCols();
    gains = new DMatrixRMaj[stages];
    inverses = new DMatrixRMaj[stages];
    Arrays.setAll(gains, k -> new DMatrixRMaj(size - states, states));
    Arrays.setAll(inverses, k -> new DMatrixRMaj(size - states, size - states));
  }

  /** Takes each stage's H. Returns false if a curvature is singular. */
  boolean factor(IntFunction<DMatrixRMaj> weights) {
    DMatrixRMaj toGo = new DMatrixRMaj(states, states);
    DMatrixRMaj joint = new DMatrixRMaj(size, size);
    DMatrixRMaj product = new DMatrixRMaj(0, 0);
    DMatrixRMaj closed = CommonOps_DDRM.identity(size, states);
    for (int k = gains.length - 1; k >= 0; k--) {
      mult(toGo, DMatrixRMaj.wrap(states, 1, drifts[k]), DMatrixRMaj.wrap(states, 1, pulls[k]));
      multTransA(dynamics, mult(toGo, dynamics, product), joint);
      addEquals(joint, weights.apply(k));
      if (isFree.test(k)) {
        if (!CommonOps_DDRM.invertSPD(extract(joint, states, size, states, size), inverses[k])) {
          return false;
        }
        mult(-1, inverses[k], extract(joint, states, size, 0, states), gains[k]);
      }
      // As [I; K]' J [I; K], the cost to go stays positive and feels K's rounding only squared.
      insert(gains[k], closed, states, 0);
      multTransA(closed, mult(joint, closed, product), toGo);
    }
    return true;
  }

  /** Returns the best v of each stage, for these g, this first z and this share of each c_k. */
  double[][] solve(double[][] gradients, double[] start, double share) {
    double[][] plan = new double[gains.length][size];
    double[] slope = new double[states];
    for (int k = plan.length - 1; k >= 0; k--) {
      double[] joint = gradients[k].clone();
      for (int i = 0; i < states; i++) {
        Matrices.addTo(joint, slope[i] + share * pulls[k][i], rows[i]);
      }
      System.arraycopy(joint, 0, slope, 0, states);
      for (int q = 0; q < size - states; q++) {
        for (int i = 0; i < states; i++) {
          slope[i] += gains[k].get(q, i) * joint[states + q];
        }
        for (int r = 0; r < size - states; r++) {
          plan[k][states + r] -= inverses[k].get(r, q) * joint[states + q];
        }
      }
    }
    for (int k = 0; k < plan.length; k++) {
      for (int i = 0; i < states; i++) {
        plan[k][i] =
            k == 0 ? start[i] : Matrices.dot(rows[i], plan[k - 1]) + share * drifts[k - 1][i];
        for (int q = 0; q < size - states; q++) {
          plan[k][states + q] += gains[k].get(q, i) * plan[k][i];
        }
      }
    }
    return plan;
  }
}
