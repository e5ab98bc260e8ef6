package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Z_0 as an ellipsoid |Ez| ≤ 1. With F for one period of the periodic controller and W weighing
 * each constraint of that period, X = W + F'XF makes z'Xz fall, so its level sets are invariant.
 * The level is the highest that keeps all constraints. Weight is then taken from those with room to
 * spare, which makes it larger.
 */
final class TerminalEllipsoids {
  private static final int ROUNDS = 4;

  /** A little weight on every entry of z closes the ellipsoid where no constraint does. */
  private static final double RIDGE = 1e-7;

  private TerminalEllipsoids() {}

  /**
   * Returns each phase's E_j, for which |E_j z| ≤ 1 leads into Z_0; none if there are no
   * constraints.
   */
  static List<SimpleMatrix> of(Problem problem, Periodic periodic) {
    StageRows stage = StageRows.of(problem);
    if (stage.count() == 0) {
      return List.of();
    }
    SimpleMatrix shares =
        SimpleMatrix.diag(stage.rows().stream().mapToDouble(row -> 1 / row.bound()).toArray());
    SimpleMatrix later = SimpleMatrix.identity(problem.states() + problem.inputs());
    SimpleMatrix[] rows = new SimpleMatrix[periodic.period()];
    for (int j = 0; j < rows.length; j++) {
      rows[j] = shares.mult(stage.under(periodic.applied(j))).mult(later);
      later = periodic.step(j).mult(later);
    }
    SimpleMatrix all = new SimpleMatrix(0, later.getNumCols()).concatRows(rows);
    SimpleMatrix first = largest(all, later, periodic.costs().get(0).plus(problem.cost().weight()));
    List<SimpleMatrix> shapes = new ArrayList<>();
    for (int j = rows.length - 1; j > 0; j--) {
      shapes.add(0, (shapes.isEmpty() ? first : shapes.get(0)).mult(periodic.step(j)));
    }
    shapes.add(0, first);
    return shapes;
  }

  private static SimpleMatrix largest(SimpleMatrix rows, SimpleMatrix period, SimpleMatrix cost) {
    double[] weights = DoubleStream.generate(() -> 1).limit(rows.getNumRows()).toArray();
    List<SimpleMatrix> tried = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      SimpleMatrix weighted = rows.elementOp((int i, int j, double a) -> weights[i] * a);
      SimpleMatrix w = weighted.transpose().mult(weighted);
      SimpleMatrix root =
          Matrices.cholesky(
              Riccati.lyapunov(period, w.plus(ridge(w, cost))).orElseThrow(BadInput::illScaled));
      SimpleMatrix seen = rows.mult(root.invert());
      double[] used =
          IntStream.range(0, weights.length).mapToDouble(i -> seen.getRow(i).normF()).toArray();
      double most = Arrays.stream(used).max().orElseThrow();
      tried.add(root.scale(most));
      Arrays.setAll(weights, i -> weights[i] * Math.max(0.1, used[i] / most));
    }
    return Collections.min(
        tried, Comparator.comparingDouble(root -> root.diag().elementLog().elementSum()));
  }

  /** The cost gives the size of entries that no constraint sees. */
  private static SimpleMatrix ridge(SimpleMatrix w, SimpleMatrix cost) {
    int size = w.getNumRows();
    double ratio =
        IntStream.range(0, size)
            .filter(i -> cost.get(i, i) > 0)
            .mapToDouble(i -> w.get(i, i) / cost.get(i, i))
            .max()
            .orElse(1);
    return SimpleMatrix.diag(
        IntStream.range(0, size)
            .mapToDouble(i -> Math.max(w.get(i, i), ratio * cost.get(i, i)))
            .map(weight -> RIDGE * (weight > 0 ? weight : RIDGE))
            .toArray());
  }

  /** Returns whether a period of the periodic controller leads from the ellipsoid into it. */
  static boolean isInvariant(SimpleMatrix shape, Periodic periodic) {
    SimpleMatrix period = shape.mult(periodic.periodMap()).mult(shape.invert());
    SimpleMatrix identity = SimpleMatrix.identity(period.getNumRows());
    return Matrices.leastScaledEigenvalue(identity.minus(congruence(identity, period)), identity)
        >= -1e-9;
  }
}
