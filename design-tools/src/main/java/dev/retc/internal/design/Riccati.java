package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;
import static dev.retc.internal.math.Matrices.symmetrised;

import java.util.Optional;
import org.ejml.data.SingularMatrixException;
import org.ejml.simple.SimpleMatrix;

/**
 * The stabilising solution of X = A'XA − (A'XB + S)(R + B'XB)⁻¹(B'XA + S') + Q.
 *
 * <p>The doubling algorithm finds a stabilising gain without inverting A. Newton's method, which
 * keeps a gain stabilising, then takes it to full accuracy.
 */
final class Riccati {
  /** The cost x'Xx of the feedback u = Kx. */
  record Solution(SimpleMatrix x, SimpleMatrix gain) {}

  /** A loop counts as stable if it has died out after 2^42 steps: poles 1e-11 inside the circle. */
  private static final int DOUBLINGS = 42;

  private static final double DIED_OUT = 1e-30;

  /** Enough to halve a pole's distance from the unit circle until it no longer counts as stable. */
  private static final int NEWTON_STEPS = 50;

  private static final double CONVERGED = 1e-13;

  private final Sampled plant;
  private final int n;

  private Riccati(Sampled plant) {
    this.plant = plant;
    n = plant.states();
  }

  /** Solves for the weight [Q S; S' R]. Empty if no optimal feedback is stabilising. */
  static Optional<Solution> solve(Sampled plant, SimpleMatrix weight) {
    Riccati riccati = new Riccati(plant);
    // Where Q overlooks an unstable mode, doubling finds a root that leaves it unstable.
    return riccati
        .start(weight)
        .or(() -> riccati.start(riccati.seeingAll(weight)))
        .flatMap(gain -> riccati.newton(gain, weight));
  }

  static boolean isStabilisable(Sampled plant, SimpleMatrix weight) {
    Riccati riccati = new Riccati(plant);
    return riccati.start(riccati.seeingAll(weight)).isPresent();
  }

  private SimpleMatrix seeingAll(SimpleMatrix weight) {
    SimpleMatrix raised = weight.copy();
    for (int i = 0; i < n; i++) {
      raised.set(i, i, weight.get(i, i) > 0 ? 2 * weight.get(i, i) : 1);
    }
    return raised;
  }

  /** Returns the doubling algorithm's gain, if it is stabilising. */
  private Optional<SimpleMatrix> start(SimpleMatrix weight) {
    try {
      SimpleMatrix gain = gain(doubling(weight), weight);
      return cost(gain, weight).map(unused -> gain);
    } catch (SingularMatrixException e) {
      return Optional.empty();
    }
  }

  private SimpleMatrix doubling(SimpleMatrix weight) {
    int size = weight.getNumRows();
    SimpleMatrix r = weight.extractMatrix(n, size, n, size);
    SimpleMatrix s = weight.extractMatrix(0, n, n, size);
    SimpleMatrix cross = r.solve(s.transpose());
    SimpleMatrix a = plant.a().minus(plant.b().mult(cross));
    SimpleMatrix g = plant.b().mult(r.solve(plant.b().transpose()));
    SimpleMatrix h = weight.extractMatrix(0, n, 0, n).minus(s.mult(cross));
    for (int i = 0; i < DOUBLINGS && a.elementMaxAbs() > DIED_OUT; i++) {
      SimpleMatrix w = SimpleMatrix.identity(n).plus(g.mult(h));
      SimpleMatrix wa = w.solve(a);
      g = symmetrised(g.plus(a.mult(w.solve(g)).mult(a.transpose())));
      h = symmetrised(h.plus(a.transpose().mult(h).mult(wa)));
      a = a.mult(wa);
    }
    return h;
  }

  private Optional<Solution> newton(SimpleMatrix firstGain, SimpleMatrix weight) {
    SimpleMatrix gain = firstGain;
    Optional<SimpleMatrix> x = cost(gain, weight);
    for (int i = 0; i < NEWTON_STEPS && x.isPresent(); i++) {
      SimpleMatrix before = x.get();
      gain = gain(before, weight);
      x = cost(gain, weight);
      if (x.isPresent() && agree(before, x.get())) {
        break;
      }
    }
    SimpleMatrix finalGain = gain;
    return x.map(cost -> new Solution(cost, finalGain));
  }

  /** K = −(R + B'XB)⁻¹(B'XA + S'). */
  private SimpleMatrix gain(SimpleMatrix x, SimpleMatrix weight) {
    int size = weight.getNumRows();
    SimpleMatrix total = weight.plus(congruence(x, plant.a().concatColumns(plant.b())));
    return total
        .extractMatrix(n, size, n, size)
        .solve(total.extractMatrix(n, size, 0, n))
        .negative();
  }

  /** Sums the cost of u = Kx over all time. Empty if the loop is not stable. */
  private Optional<SimpleMatrix> cost(SimpleMatrix gain, SimpleMatrix weight) {
    return lyapunov(
        plant.a().plus(plant.b().mult(gain)),
        congruence(weight, SimpleMatrix.identity(n).concatRows(gain)));
  }

  /** Solves X = F'XF + Q by doubling. Empty if F is not stable. */
  static Optional<SimpleMatrix> lyapunov(SimpleMatrix f, SimpleMatrix q) {
    SimpleMatrix loop = f;
    SimpleMatrix x = q;
    for (int i = 0; i < DOUBLINGS && !loop.hasUncountable() && !x.hasUncountable(); i++) {
      if (loop.elementMaxAbs() < DIED_OUT) {
        return Optional.of(x);
      }
      x = x.plus(congruence(x, loop));
      loop = loop.mult(loop);
    }
    return Optional.empty();
  }

  /** Compares entry by entry against the diagonal, so that units do not matter. */
  private boolean agree(SimpleMatrix before, SimpleMatrix x) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double scale = Math.sqrt(Math.abs(x.get(i, i) * x.get(j, j)));
        if (Math.abs(x.get(i, j) - before.get(i, j)) > CONVERGED * scale) {
          return false;
        }
      }
    }
    return true;
  }
}
