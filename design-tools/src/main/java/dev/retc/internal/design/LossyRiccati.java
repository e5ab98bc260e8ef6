package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.math.Matrices;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * The periodic controller for a link that loses each update with chance q, and leaves the old input
 * in force. With S the cost of (x, u) from an update on, its cost solves
 *
 * <pre>P = (1 − q) · min_u S + q · S.</pre>
 *
 * <p>That is an ordinary Riccati equation with a weight q/(1 − q) · G on the change u − w, where G
 * is the curvature of S in u. So G is raised until it is the curvature that it leads to.
 */
final class LossyRiccati {
  private static final int MOST_ROUNDS = 4000;
  private static final double CONVERGED = 1e-12;

  /** Keeps an input that the limit does not depend on from dropping out. */
  private static final double RIDGE = 1e-9;

  private static final int ROUNDS_FOR_THE_LIMIT = 200;

  private LossyRiccati() {}

  /** Takes the plant and the weight over one period. The solution is on z, and so is its gain. */
  static Optional<Riccati.Solution> solve(Sampled slow, SimpleMatrix weight, double loss) {
    int n = slow.states();
    int size = n + slow.inputs();
    SimpleMatrix held = slow.held();
    // From (x, w, u) to (x, u), and to u − w.
    SimpleMatrix all = SimpleMatrix.identity(size + slow.inputs());
    SimpleMatrix applied = all.rows(0, n).concatRows(all.rows(size, all.getNumRows()));
    SimpleMatrix change = all.rows(size, all.getNumRows()).minus(all.rows(n, size));
    SimpleMatrix step = held.mult(applied);
    Sampled onZ = new Sampled(step.cols(0, size), step.cols(size, all.getNumRows()));
    SimpleMatrix curvature = new SimpleMatrix(slow.inputs(), slow.inputs());
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Optional<Riccati.Solution> solution =
          Riccati.solve(
              onZ,
              congruence(weight, applied).plus(loss / (1 - loss), congruence(curvature, change)));
      if (solution.isEmpty()) {
        break;
      }
      SimpleMatrix s = weight.plus(congruence(solution.get().x(), held));
      SimpleMatrix next = s.extractMatrix(n, size, n, size);
      if (next.solve(next.minus(curvature)).trace() < CONVERGED) {
        SimpleMatrix gain = next.solve(s.extractMatrix(n, size, 0, n)).negative();
        return Optional.of(
            new Riccati.Solution(solution.get().x(), Matrices.padded(gain, slow.inputs(), size)));
      }
      curvature = next;
    }
    return Optional.empty();
  }

  /**
   * Returns the loss from which on no controller keeps the mean square bounded. With one input that
   * is 1 / Π|λ|² over the unstable poles of a period.
   *
   * <p>Near it the weights no longer count. G then leads to the curvature of the least effort that
   * stabilises the plant, which is linear in its size, and the limit is where that stops shrinking.
   */
  static double mostLoss(Sampled slow) {
    if (!slow.isUnstable()) {
      return 1;
    }
    int n = slow.states();
    int m = slow.inputs();
    // The input is the change of u, and the damping makes the held input a stable state.
    SimpleMatrix held = slow.held().divide(Sampled.LEAST_GROWTH);
    SimpleMatrix b = held.cols(n, n + m);
    SimpleMatrix first = Kalman.diagonal(b.rows(0, n).transpose().mult(b.rows(0, n)));
    SimpleMatrix leastEffort =
        Riccati.solve(
                new Sampled(held, b), new SimpleMatrix(n + m, n + m).combine(n + m, n + m, first))
            .orElseThrow(BadInput::illScaled)
            .x();
    // Its cost sees the unstable modes alone, which gives them as coordinates.
    SimpleMatrix modes = rowSpace(leastEffort, (int) slow.polesBeyond(Sampled.LEAST_GROWTH));
    SimpleMatrix back = modes.mult(held).mult(modes.transpose()).invert();
    SimpleMatrix reach = modes.mult(b);
    SimpleMatrix curvature = first;
    double growth = 0;
    for (int round = 0; round < ROUNDS_FOR_THE_LIMIT; round++) {
      SimpleMatrix gramian =
          Riccati.lyapunov(
                  back.transpose(), congruence(curvature.invert(), back.mult(reach).transpose()))
              .orElseThrow(BadInput::illScaled);
      SimpleMatrix next = congruence(gramian.invert(), reach);
      growth = first.solve(next).trace() / first.solve(curvature).trace();
      curvature = next.divide(first.solve(next).trace()).plus(RIDGE, first);
    }
    return 1 / (1 + growth);
  }

  private static SimpleMatrix rowSpace(SimpleMatrix symmetric, int rank) {
    return symmetric.svd().getV().cols(0, rank).transpose();
  }
}
