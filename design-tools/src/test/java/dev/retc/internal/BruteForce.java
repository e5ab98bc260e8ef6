package dev.retc.internal;

import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleEVD;
import org.ejml.simple.SimpleMatrix;

/**
 * The method's problem as it is stated, sharing nothing with rt-core: every bit pattern that the
 * bucket admits, the updates as variables, and constrained least squares for each.
 */
final class BruteForce {
  private final Design design;
  private final Problem problem;

  BruteForce(Design design) {
    this.design = design;
    problem = design.problem();
  }

  /** Returns the least cost, or infinity. */
  double optimum(State state) {
    int phase = (int) (state.k() % problem.basePeriod());
    boolean cyclicHorizon = problem.tuning().variant() == 1;
    int steps = problem.tuning().horizon() - (cyclicHorizon ? phase : 0);
    int j = cyclicHorizon ? 0 : phase;
    TokenBucket bucket = problem.bucket();
    long needed = j == 0 ? bucket.cost() - bucket.rate() : (j - 1) * bucket.rate();
    double best = Double.POSITIVE_INFINITY;
    for (int schedule = 0; schedule < 1 << steps; schedule++) {
      long level = state.tokens();
      for (int t = 0; t < steps && level >= 0; t++) {
        level =
            Math.min(bucket.size(), level + bucket.rate() - (schedule >> t & 1) * bucket.cost());
      }
      if (level >= needed && keepsAlive(schedule, steps, j)) {
        double reward =
            problem.tuning().bucketWeight() * (bucket.size() * bucket.size() - level * level);
        best = Math.min(best, reward + cost(state, schedule, steps, j));
      }
    }
    return best;
  }

  /**
   * No gap may be longer than the keep-alive, up to the periodic controller's first transmission.
   */
  private boolean keepsAlive(int schedule, int steps, int j) {
    int longest = problem.tuning().keepAlive().orElse(Integer.MAX_VALUE);
    int last = -1;
    for (int t = 0; t < steps && t - last <= longest; t++) {
      last = (schedule >> t & 1) == 1 ? t : last;
    }
    return steps + (problem.basePeriod() - j) % problem.basePeriod() - last <= longest;
  }

  /** Every signal is a map of (1, updates). */
  private double cost(State state, int schedule, int steps, int j) {
    int n = problem.states();
    int m = problem.inputs();
    int width = 1 + m * Integer.bitCount(schedule);
    SimpleMatrix z = new SimpleMatrix(n + m, width).combine(0, 0, new SimpleMatrix(state.z()));
    SimpleMatrix stage = root(problem.cost().weight());
    List<SimpleMatrix> residuals = new ArrayList<>();
    List<HalfSpace> rows = new ArrayList<>();
    int next = 1;
    for (int t = 0; t < steps; t++) {
      SimpleMatrix held = z.rows(n, n + m);
      if ((schedule >> t & 1) == 1) {
        z = z.combine(n, 0, new SimpleMatrix(m, width).combine(0, next, SimpleMatrix.identity(m)));
        next += m;
      }
      residuals.add(stage.mult(z));
      for (HalfSpace row : problem.constraints().states()) {
        rows.add(row.before(z.rows(0, n)));
      }
      for (HalfSpace row : problem.constraints().inputs()) {
        rows.add(row.before(z.rows(n, n + m)));
      }
      for (HalfSpace row : problem.constraints().changes()) {
        rows.add(row.before(z.rows(n, n + m).minus(held)));
      }
      z = design.plant().held().mult(z);
    }
    for (HalfSpace row : design.terminalSets().get(j)) {
      rows.add(row.before(z));
    }
    SimpleMatrix last = root(design.periodic().costs().get(j)).mult(z);
    return LeastSquares.minimum(last.concatRows(residuals.toArray(SimpleMatrix[]::new)), rows);
  }

  private static SimpleMatrix root(SimpleMatrix weight) {
    SimpleEVD<SimpleMatrix> eigen = weight.eig();
    SimpleMatrix root = weight.createLike();
    for (int i = 0; i < root.getNumRows(); i++) {
      double value = Math.sqrt(Math.max(0, eigen.getEigenvalue(i).real));
      root.setRow(i, eigen.getEigenVector(i).transpose().scale(value));
    }
    return root;
  }
}
