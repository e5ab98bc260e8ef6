package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One horizon of the plant, in coordinates that make every schedule a least-distance problem.
 *
 * <p>Let K_t be the optimal gains when sending at every step, and write u_t = K_t x_t + G_t e_t
 * with G_t whitening the cost's curvature in u_t. The cost of any input sequence is then
 *
 * <pre>x' floor x + |e|².</pre>
 *
 * <p>Holding at step t is the linear equation u_t − u_{t−1} = 0 in e. The cost of a schedule is
 * thus a sum of squares with no subtraction, and the maps below are those of a stable closed loop
 * even where the plant is not.
 */
public final class Prediction {
  /** The length of e: steps · inputs. */
  public final int moves;

  public final int inputs;

  public final Matrix floor;

  /** The stacked inputs are inputOfStart · z + inputOfMoves · e. */
  public final Matrix inputOfStart;

  public final Matrix inputOfMoves;

  /** The stacked changes u_t − u_{t−1}, likewise. C = changeOfMoves is lower triangular. */
  public final Matrix changeOfStart;

  public final Matrix changeOfMoves;

  /** C transposed. */
  public final Matrix columnsOfChange;

  /** For each row of C, 1 over its norm. */
  public final double[] changeScales;

  /** Is told each signal as a map of (z, e). */
  interface Listener {
    void stage(Matrix state, Matrix input, Matrix change);

    void end(Matrix z);
  }

  Prediction(Specification spec, int steps, Matrix terminalCost, Listener listener) {
    int n = spec.states;
    int m = spec.inputs;
    int size = spec.size;
    moves = steps * m;
    inputs = m;

    List<Matrix> gains = new ArrayList<>();
    List<Matrix> whitenings = new ArrayList<>();
    Matrix toGo = terminalCost;
    for (int t = steps - 1; t >= 0; t--) {
      // S = W + H'PH, K = −S_uu⁻¹ S_ux, P = [I; K]' S [I; K]
      Matrix s = spec.stageWeight.plus(1, toGo.congruence(spec.heldStep));
      Matrix g = s.block(n, n, m, m).whitening();
      Matrix gain = new Matrix(m, n).plus(-1, g.times(g.transposed().times(s.block(n, 0, m, n))));
      toGo = new Matrix(size, size).put(0, 0, s.congruence(Matrix.identity(n).above(gain)));
      gains.add(0, gain);
      whitenings.add(0, g);
    }
    floor = toGo.block(0, 0, n, n);

    int width = size + moves;
    Matrix input = new Matrix(moves, width);
    Matrix change = new Matrix(moves, width);
    Matrix z = new Matrix(size, width).put(0, 0, Matrix.identity(size));
    for (int t = 0; t < steps; t++) {
      Matrix x = z.block(0, 0, n, width);
      Matrix u = gains.get(t).times(x).put(0, size + t * m, whitenings.get(t));
      input.put(t * m, 0, u);
      Matrix du = u.plus(-1, z.block(n, 0, m, width));
      change.put(t * m, 0, du);
      listener.stage(x, u, du);
      z = spec.heldStep.times(x.above(u));
    }
    listener.end(z);
    inputOfStart = input.block(0, 0, moves, size);
    inputOfMoves = input.block(0, size, moves, moves);
    changeOfStart = change.block(0, 0, moves, size);
    changeOfMoves = change.block(0, size, moves, moves);
    columnsOfChange = changeOfMoves.transposed();
    changeScales = new double[moves];
    Arrays.setAll(
        changeScales,
        i -> 1 / Math.sqrt(Vectors.dot(changeOfMoves.row(i), changeOfMoves.row(i), moves)));
  }
}
