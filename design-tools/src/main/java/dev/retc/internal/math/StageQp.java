package dev.retc.internal.math;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;

/**
 * Plans over thousands of stages v = (z, d): the least Σ v'Hv + 2g_k'v with z⁺ = Fv + c_k and rows
 * on each v. It is Mehrotra's interior-point method with a Riccati recursion for each Newton step
 * (Rao, Wright and Rawlings, 1998), so its time is linear in the stages.
 */
public final class StageQp {
  /** Those of a usual plan, and the most before one is given up. */
  private static final int USUAL_ITERATIONS = 30;

  private static final int MOST_ITERATIONS = 150;

  /** The share of the cost by which the plan may miss the least. */
  private static final double GAP = 1e-7;

  /** By how much it may pass a row. */
  private static final double EXCESS = 1e-8;

  /** A step covers at most this share of the way to the boundary. */
  private static final double REACH = 0.99;

  /**
   * The constraint normal · v ≤ bound in some stages, scaled so that 1 is a usual distance from it.
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Row(double[] normal, double bound, IntPredicate holdsIn) {}

  /** A stage's g_k and c_k. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Stage(double[] slope, double[] drift) {}

  /** One row in one stage, with its slack s, its multiplier λ and their Newton steps. */
  private static final class Pair {
    final Row row;
    double slack;
    double multiplier;
    double slackStep;
    double multiplierStep;

    /** normal · v + s − bound, and the value that the step aims at for sλ. */
    double residual;

    double aim;

    Pair(Row row) {
      this.row = row;
    }
  }

  private final SimpleMatrix weight;
  private final StageRiccati riccati;
  private final double[][] slopes;
  private final Pair[][] pairs;
  private final List<Pair> all;
  private final int states;

  /** In a stage that is not free, d is 0. */
  public StageQp(
      SimpleMatrix dynamics,
      SimpleMatrix weight,
      List<Row> rows,
      List<Stage> stages,
      IntPredicate isFree) {
    this.weight = weight;
    states = dynamics.getNumRows();
    riccati =
        new StageRiccati(
            dynamics, stages.stream().map(Stage::drift).toArray(double[][]::new), isFree);
    slopes = stages.stream().map(Stage::slope).toArray(double[][]::new);
    pairs = new Pair[slopes.length][];
    Arrays.setAll(
        pairs,
        k -> rows.stream().filter(row -> row.holdsIn.test(k)).map(Pair::new).toArray(Pair[]::new));
    all = Stream.of(pairs).flatMap(Stream::of).toList();
  }

  /** About how many multiplications each stage takes, or as long as that many would. */
  public static double effort(int size, int rows) {
    return USUAL_ITERATIONS * (4 * Math.pow(size, 3) + rows * (200.0 + size * size) + 2000);
  }

  /** Returns each stage's v, or nothing if no plan is found that keeps the rows. */
  public Optional<double[][]> solve(double[] start) {
    if (!riccati.factor(k -> weight.getDDRM())) {
      return Optional.empty();
    }
    double[][] plan = riccati.solve(slopes, start, 1);
    if (excess(plan) <= EXCESS) {
      return Optional.of(plan);
    }
    begin(plan);
    // Each step removes its own share of what the start leaves of the conditions for an optimum.
    double unmet = 1;
    for (int i = 0; i < MOST_ITERATIONS && riccati.factor(this::curvature); i++) {
      unmet *= 1 - advance(plan);
      if (unmet < GAP * GAP && gap(0) <= GAP * cost(plan) && excess(plan) <= EXCESS) {
        return Optional.of(plan);
      }
    }
    return Optional.empty();
  }

  /**
   * Starts on the central path, far enough inside for a plan that costs many times the free one.
   */
  private void begin(double[][] plan) {
    double cost = cost(plan);
    for (int k = 0; k < pairs.length; k++) {
      for (Pair pair : pairs[k]) {
        pair.slack = Math.max(1, Math.abs(excess(pair, plan[k])));
        pair.multiplier = (cost > 0 ? cost : 1) / pair.slack;
      }
    }
  }

  /** H + Σ (λ/s) · normal · normal'. */
  private DMatrixRMaj curvature(int k) {
    DMatrixRMaj sum = weight.getDDRM().copy();
    for (Pair pair : pairs[k]) {
      double[] normal = pair.row.normal;
      for (int i = 0; i < normal.length; i++) {
        for (int j = 0; j < normal.length && normal[i] != 0; j++) {
          sum.add(i, j, pair.multiplier / pair.slack * normal[i] * normal[j]);
        }
      }
    }
    return sum;
  }

  /** Predicts how far sλ could fall, aims accordingly, and returns the share of that step taken. */
  private double advance(double[][] plan) {
    all.forEach(pair -> pair.aim = 0);
    newtonStep(plan);
    double centre = Math.pow(gap(Math.min(1, room())) / gap(0), 3) * gap(0) / all.size();
    all.forEach(pair -> pair.aim = centre - pair.slackStep * pair.multiplierStep);
    double[][] step = newtonStep(plan);
    double share = Math.min(1, REACH * room());
    for (int k = 0; k < plan.length; k++) {
      Matrices.addTo(plan[k], share, step[k]);
    }
    for (Pair pair : all) {
      pair.slack += share * pair.slackStep;
      pair.multiplier += share * pair.multiplierStep;
    }
    return share;
  }

  private double[][] newtonStep(double[][] plan) {
    double[][] gradients = new double[plan.length][];
    for (int k = 0; k < plan.length; k++) {
      gradients[k] = Matrices.apply(weight, plan[k]);
      Matrices.addTo(gradients[k], 1, slopes[k]);
      for (Pair pair : pairs[k]) {
        pair.residual = excess(pair, plan[k]) + pair.slack;
        Matrices.addTo(
            gradients[k],
            (pair.aim + pair.multiplier * pair.residual) / pair.slack,
            pair.row.normal);
      }
    }
    double[][] step = riccati.solve(gradients, new double[states], 0);
    for (int k = 0; k < plan.length; k++) {
      for (Pair pair : pairs[k]) {
        pair.slackStep = -pair.residual - Matrices.dot(pair.row.normal, step[k]);
        pair.multiplierStep =
            (pair.aim - pair.multiplier * pair.slackStep) / pair.slack - pair.multiplier;
      }
    }
    return step;
  }

  /** The longest multiple of the step that leaves every s and λ positive. */
  private double room() {
    double fall = 0;
    for (Pair pair : all) {
      fall =
          Math.max(
              fall, -Math.min(pair.slackStep / pair.slack, pair.multiplierStep / pair.multiplier));
    }
    return 1 / fall;
  }

  /** Σ sλ after a share of the step. */
  private double gap(double share) {
    double sum = 0;
    for (Pair pair : all) {
      sum +=
          (pair.slack + share * pair.slackStep) * (pair.multiplier + share * pair.multiplierStep);
    }
    return sum;
  }

  /** The cost without its linear part, which gives its scale. */
  private double cost(double[][] plan) {
    return Stream.of(plan).mapToDouble(v -> Matrices.form(weight, v)).sum();
  }

  private double excess(double[][] plan) {
    double most = 0;
    for (int k = 0; k < plan.length; k++) {
      for (Pair pair : pairs[k]) {
        most = Math.max(most, excess(pair, plan[k]));
      }
    }
    return most;
  }

  private static double excess(Pair pair, double[] v) {
    return Matrices.dot(pair.row.normal, v) - pair.row.bound;
  }
}
