package dev.retc.core.internal.loop;

import dev.retc.core.TokenBucket;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ejml.simple.SimpleEVD;
import org.ejml.simple.SimpleMatrix;

/**
 * The method's problem as it is stated, sharing no code with the solver: every bit pattern that the
 * bucket admits, the updates as variables, and constrained least squares for each.
 */
final class BruteForce {
  private final RandomDesign design;
  private final TokenBucket bucket;
  private final int n;
  private final int m;
  private int firstBoundedStep;

  /** In a move, the price of the steady state's gauge; else 0. */
  private double gaugePrice;

  /** With a preview: for each step up to the horizon's end, its steady (x, u) and its d. */
  private List<SimpleMatrix> references = List.of();

  private List<SimpleMatrix> disturbances = List.of();

  /** One step of z = (x, w) under a held input, and its weight. */
  final SimpleMatrix held;

  private final SimpleMatrix weight;

  BruteForce(RandomDesign design) {
    this.design = design;
    bucket = design.bucket;
    n = design.n;
    m = design.m;
    held =
        SimpleMatrix.identity(n + m)
            .combine(0, 0, design.matrix("A"))
            .combine(0, n, design.matrix("B"));
    weight = design.matrix("Q").combine(n, n, design.matrix("R"));
  }

  BruteForce ignoringThePresentState() {
    firstBoundedStep = 1;
    return this;
  }

  /** Makes the steady state and the tail variables too. The target is the origin. */
  BruteForce moving(double priceOfGauge) {
    gaugePrice = priceOfGauge;
    return this;
  }

  /** Counts the costs from a reference for each step. The target is the last of them. */
  BruteForce foreseeing(List<SimpleMatrix> steadyStates, List<SimpleMatrix> d) {
    references = steadyStates;
    disturbances = d;
    return this;
  }

  /** What a move pays for ending at Sθ. */
  double priceOf(double[] theta, int steps) {
    SimpleMatrix steady = design.matrix("S").mult(new SimpleMatrix(theta)).plus(shift(steps));
    List<double[]> shares = new ArrayList<>();
    constrainSteadyState(steady, shares);
    double gauge = Math.max(0, shares.stream().mapToDouble(row -> row[0]).max().orElseThrow());
    return Math.pow(offset().mult(steady.minus(reference(steps))).normF(), 2)
        + gaugePrice * gauge * gauge;
  }

  private SimpleMatrix reference(int t) {
    return references.isEmpty() ? new SimpleMatrix(n + m, 1) : references.get(t);
  }

  /** What the disturbances of step t add to every steady state. */
  private SimpleMatrix shift(int t) {
    return references.isEmpty() ? reference(t) : design.matrix("Sd").mult(disturbances.get(t));
  }

  private SimpleMatrix offset() {
    return root(design.matrix("P0").plus(weight).scale(30));
  }

  private void constrainSteadyState(SimpleMatrix steady, List<double[]> rows) {
    constrain("X", steady.rows(0, n), rows);
    constrain("U", steady.rows(n, n + m), rows);
  }

  /** Returns the least cost, or infinity. */
  double optimum(RandomDesign.Start state) {
    int phase = (int) (state.k() % bucket.basePeriod());
    boolean cyclicHorizon = design.number("variant") == 1;
    int steps = (int) design.number("horizon") - (cyclicHorizon ? phase : 0);
    int j = cyclicHorizon ? 0 : phase;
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
            gaugePrice > 0 && references.isEmpty()
                ? 0
                : design.number("bucket weight") * (bucket.size() * bucket.size() - level * level)
                    + design.number("send cost") * Integer.bitCount(schedule);
        best =
            Math.min(
                best, reward + noiseTerm(schedule, steps, j) + cost(state, schedule, steps, j));
      }
    }
    return best;
  }

  /**
   * No gap may be longer than the keep-alive, up to the periodic controller's first transmission.
   */
  private boolean keepsAlive(int schedule, int steps, int j) {
    double longest =
        design.number("keep-alive") > 0 ? design.number("keep-alive") : Double.MAX_VALUE;
    int last = -1;
    for (int t = 0; t < steps && t - last <= longest; t++) {
      last = (schedule >> t & 1) == 1 ? t : last;
    }
    return steps + (bucket.basePeriod() - j) % bucket.basePeriod() - last <= longest;
  }

  /** Σ trace(V S_t), with S_t from the Riccati recursion of the schedule. */
  private double noiseTerm(int schedule, int steps, int j) {
    if (design.matrix("V").getNumRows() == 0) {
      return 0;
    }
    SimpleMatrix noise = new SimpleMatrix(n + m, n + m).combine(0, 0, design.matrix("V"));
    SimpleMatrix toGo = design.matrix("P" + j);
    double term = 0;
    for (int t = steps; t >= 1; t--) {
      term += noise.mult(toGo).trace();
      toGo = stepBack(toGo, (schedule >> (t - 1) & 1) == 1);
    }
    return term;
  }

  private SimpleMatrix stepBack(SimpleMatrix toGo, boolean sends) {
    SimpleMatrix ofHold = weight.plus(held.transpose().mult(toGo).mult(held));
    SimpleMatrix cross = ofHold.rows(n, n + m);
    SimpleMatrix saved = cross.transpose().mult(cross.cols(n, n + m).solve(cross));
    return ofHold.plus(sends ? design.number("loss") - 1 : 0, saved);
  }

  /** The first update that is best in the mean for a schedule, without constraints. */
  double[] firstUpdate(RandomDesign.Start state, boolean[] sends, int steps, int j) {
    SimpleMatrix toGo = design.matrix("P" + j);
    for (int t = steps - 1; t >= 0; t--) {
      toGo = stepBack(toGo, t > 0 && sends[t]);
    }
    SimpleMatrix cross = toGo.rows(n, n + m);
    return cross
        .cols(n, n + m)
        .solve(cross.cols(0, n))
        .mult(new SimpleMatrix(state.x()))
        .negative()
        .getDDRM()
        .data;
  }

  /** Every signal is a map of (1, updates) and, in a move, of θ, v and the gauge. */
  private double cost(RandomDesign.Start state, int schedule, int steps, int j) {
    int first = 1 + m * Integer.bitCount(schedule);
    int width = first + (gaugePrice > 0 ? m + design.matrix("tail step").getNumRows() + 1 : 0);
    SimpleMatrix variables = SimpleMatrix.identity(width);
    SimpleMatrix one = variables.getRow(0);
    SimpleMatrix target = reference(steps).mult(one);
    SimpleMatrix steady =
        gaugePrice > 0
            ? design.matrix("S").mult(variables.rows(first, first + m)).plus(shift(steps).mult(one))
            : target;
    SimpleMatrix z = new SimpleMatrix(n + m, width).combine(0, 0, new SimpleMatrix(state.z()));
    SimpleMatrix stage = root(weight);
    List<SimpleMatrix> residuals = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    int next = 1;
    for (int t = 0; t < steps; t++) {
      SimpleMatrix before = z.rows(n, n + m);
      if ((schedule >> t & 1) == 1) {
        z = z.combine(n, 0, new SimpleMatrix(m, width).combine(0, next, SimpleMatrix.identity(m)));
        next += m;
      }
      residuals.add(stage.mult(z.minus(references.isEmpty() ? steady : reference(t).mult(one))));
      if (t >= firstBoundedStep) {
        constrain("X", z.rows(0, n), rows);
      }
      constrain("U", z.rows(n, n + m), rows);
      constrain("D", z.rows(n, n + m).minus(before), rows);
      z = held.mult(z);
      if (!references.isEmpty()) {
        z =
            z.combine(
                0, 0, z.rows(0, n).plus(design.matrix("Bd").mult(disturbances.get(t)).mult(one)));
      }
    }
    if (gaugePrice > 0) {
      SimpleMatrix tail = variables.rows(first + m, width - 1);
      SimpleMatrix gauge = variables.getRow(width - 1);
      constrain("move set " + j, z.minus(steady).concatRows(steady, tail), rows);
      residuals.addAll(
          List.of(tail, offset().mult(steady.minus(target)), gauge.scale(Math.sqrt(gaugePrice))));
      List<double[]> shares = new ArrayList<>();
      constrainSteadyState(steady, shares);
      // Each share is at most the gauge, and that at most 0.99.
      for (double[] share : shares) {
        share[0] += 1;
        share[width - 1] = -1;
      }
      rows.addAll(shares);
      rows.add(gauge.divide(0.99).toArray2()[0]);
    } else {
      constrain("Z" + j, z, rows);
    }
    SimpleMatrix last =
        root(design.matrix("P" + j)).mult(z.minus(references.isEmpty() ? steady : target));
    SimpleMatrix all = last.concatRows(residuals.toArray(SimpleMatrix[]::new));
    double least = LeastSquares.minimum(all, rows);
    boolean round = design.matrix("E" + j).getNumRows() > 0 && Double.isFinite(least);
    return round ? withinEllipsoid(all, design.matrix("E" + j).mult(z), rows) : least;
  }

  /**
   * By duality: the most, over μ ≥ 0, of the least cost with μ(|Ez|² − 1) added. That is concave in
   * μ.
   */
  private static double withinEllipsoid(
      SimpleMatrix residuals, SimpleMatrix scaledEnd, List<double[]> rows) {
    DoubleUnaryOperator dual =
        power ->
            LeastSquares.minimum(
                    residuals.concatRows(scaledEnd.scale(Math.pow(10, power / 2))), rows)
                - Math.pow(10, power);
    double low = -9;
    double high = 7;
    if (dual.applyAsDouble(high) > dual.applyAsDouble(high - 0.1)) {
      return Double.POSITIVE_INFINITY;
    }
    while (high - low > 1e-4) {
      double middle = (low + high) / 2;
      double step = (high - low) / 20;
      if (dual.applyAsDouble(middle - step) < dual.applyAsDouble(middle + step)) {
        low = middle - step;
      } else {
        high = middle + step;
      }
    }
    return Math.max(LeastSquares.minimum(residuals, rows), dual.applyAsDouble(low));
  }

  /** Adds a set's rows on a signal, each scaled to a bound of 1. */
  private void constrain(String set, SimpleMatrix signal, List<double[]> rows) {
    SimpleMatrix halfSpaces = design.matrix(set);
    int length = signal.getNumRows();
    for (int i = 0; i < halfSpaces.getNumRows(); i++) {
      SimpleMatrix row = halfSpaces.getRow(i);
      rows.add(row.cols(0, length).mult(signal).divide(row.get(length)).toArray2()[0]);
    }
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
