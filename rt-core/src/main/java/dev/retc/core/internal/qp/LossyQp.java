package dev.retc.core.internal.qp;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.tables.CostToGo;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Prediction;
import java.util.Arrays;

/**
 * Solves one schedule again for updates that may be lost, each with chance q.
 *
 * <p>A lost update costs |u − w|²_G more than one that arrives, where G is the curvature of the
 * schedule's {@link CostToGo}. In the mean that is the usual QP with a weight q/(1 − q) · G on each
 * later change of the input. Each weighted change becomes one more variable, tied to e by an
 * equation, so it is still a least-distance problem under the same constraints.
 */
public final class LossyQp {
  public final DualPoint dual;

  private final DualQp qp;
  private final CostToGo recursion;
  private final Matrix toGo;
  private final double scale;

  /** For each row of the stacked changes, its row of the weight's root. */
  private final Matrix roots;

  private final double[] equation;

  public LossyQp(Specification spec, Phase longest, DualQp qp, WorkCounter work) {
    this.qp = qp;
    dual = new DualPoint(longest.mostVariables(), work);
    recursion = new CostToGo(spec);
    toGo = new Matrix(spec.size, spec.size);
    scale = Math.sqrt(spec.loss / (1 - spec.loss));
    roots = new Matrix(qp.drift.length, spec.inputs);
    equation = new double[longest.mostVariables()];
  }

  /** Solves the problem that the QP has in hand. Returns whether {@link #dual} is its optimum. */
  public boolean solve(Phase phase, Prediction prediction, boolean[] sends) {
    toGo.put(0, 0, phase.terminalCost);
    for (int t = phase.steps - 1; t > 0; t--) {
      recursion.hold(toGo, toGo);
      if (sends[t]) {
        recursion.send(toGo);
        roots.put(prediction.row(t), 0, recursion.curvatureRoot);
      }
    }
    qp.imposeHolds(dual, sends);
    int variable = qp.constraints.variables();
    for (int t = 1; t < phase.steps; t++) {
      for (int q = 0; sends[t] && q < prediction.inputs; q++) {
        tie(prediction, prediction.row(t), q, variable++);
      }
    }
    dual.measure();
    return Double.isFinite(dual.value())
        && qp.resume(dual, Double.POSITIVE_INFINITY) == DualQp.Outcome.SOLVED;
  }

  /** Makes a variable equal to entry q of the weighted change whose rows start at {@code first}. */
  private void tie(Prediction prediction, int first, int q, int variable) {
    Arrays.fill(equation, 0);
    double offset = 0;
    for (int j = 0; j <= q; j++) {
      double weight = scale * roots.row(first + q)[j];
      Vectors.add(equation, weight, prediction.changeOfMoves.row(first + j), first + j + 1);
      offset += weight * qp.drift[first + j];
    }
    equation[variable] = -1;
    dual.impose(equation, offset, variable + 1);
  }
}
