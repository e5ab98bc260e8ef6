package dev.retc.internal.peers;

import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;

/**
 * One decision as a mixed-integer QP for a general solver, in the fastest form that we found for
 * DAQP: minimise v'Hv + 2f'v + constant over v = (γ, Δu), with γ binary. It needs σ = 0 and a box
 * on the inputs.
 */
final class Miqp {
  /** The weight of γ² − γ, which is zero on binaries and makes the Hessian definite. */
  private static final double CURVATURE = 0.05;

  final int binaries;
  final SimpleMatrix hessian;
  final double[] linear;
  final double constant;

  /** For each normal a, the bounds on a'v. Opposite rows are merged. */
  final Map<List<Double>, double[]> rows = new LinkedHashMap<>();

  /** Whether a constraint that no variable reaches is broken. */
  boolean hopeless;

  private final Problem problem;
  private final int variables;

  static Function<State, Miqp> formulation(Design design) {
    IdentityHashMap<State, Miqp> known = new IdentityHashMap<>();
    return state -> known.computeIfAbsent(state, unused -> new Miqp(design, state));
  }

  Miqp(Design design, State state) {
    problem = design.problem();
    int n = problem.states();
    int m = problem.inputs();
    int phase = (int) (state.k() % problem.basePeriod());
    boolean cyclicHorizon = problem.tuning().variant() == 1;
    binaries = problem.tuning().horizon() - (cyclicHorizon ? phase : 0);
    int j = cyclicHorizon ? 0 : phase;
    variables = binaries * (1 + m);

    // z as a map of (v, 1).
    SimpleMatrix z =
        new SimpleMatrix(n + m, variables + 1).combine(0, variables, new SimpleMatrix(state.z()));
    SimpleMatrix cost = new SimpleMatrix(variables + 1, variables + 1);
    for (int t = 0; t < binaries; t++) {
      z = z.combine(n, binaries + t * m, SimpleMatrix.identity(m));
      cost = cost.plus(Matrices.congruence(problem.cost().weight(), z));
      constrain(problem.constraints().states(), z.rows(0, n));
      constrain(problem.constraints().inputs(), z.rows(n, n + m));
      z = design.plant().held().mult(z);
    }
    constrain(design.terminalSets().get(j), z);
    cost = cost.plus(Matrices.congruence(design.periodic().costs().get(j), z));
    hessian =
        cost.extractMatrix(0, variables, 0, variables)
            .combine(0, 0, SimpleMatrix.identity(binaries).scale(CURVATURE));
    linear = Arrays.copyOf(cost.getRow(variables).getDDRM().data, variables);
    Arrays.fill(linear, 0, binaries, -CURVATURE / 2);
    constant = cost.get(variables, variables);
    linkChanges(state.w());
    TokenBucket bucket = problem.bucket();
    limitTransmissions(
        state.tokens(), j == 0 ? bucket.cost() - bucket.rate() : (j - 1) * bucket.rate());
  }

  private void constrain(List<HalfSpace> polytope, SimpleMatrix map) {
    for (HalfSpace row : polytope) {
      double[] mapped = row.before(map).normal();
      add(Arrays.copyOf(mapped, variables), row.bound() - mapped[variables]);
    }
  }

  private void add(double[] normal, double bound) {
    double sign = Math.signum(Arrays.stream(normal).filter(a -> a != 0).findFirst().orElse(0));
    if (sign == 0) {
      hopeless |= bound < -1e-9;
      return;
    }
    double[] sides =
        rows.computeIfAbsent(
            Arrays.stream(normal).mapToObj(a -> sign * a + 0.0).toList(),
            unused -> new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY});
    if (sign > 0) {
      sides[1] = Math.min(sides[1], bound);
    } else {
      sides[0] = Math.max(sides[0], -bound);
    }
  }

  /** ±Δu ≤ range · γ, where the first step's range is what the held input leaves. */
  private void linkChanges(double[] held) {
    for (int t = 0; t < binaries; t++) {
      for (int q = 0; q < held.length; q++) {
        for (int sign = -1; sign <= 1; sign += 2) {
          double[] normal = new double[variables];
          normal[binaries + t * held.length + q] = sign;
          normal[t] = -(inputBound(q, sign) + (t == 0 ? -sign * held[q] : inputBound(q, -sign)));
          add(normal, 0);
        }
      }
    }
  }

  private double inputBound(int input, int sign) {
    return problem.constraints().inputs().stream()
        .filter(
            row ->
                row.normal()[input] == sign
                    && Arrays.stream(row.normal()).map(Math::abs).sum() == 1)
        .mapToDouble(HalfSpace::bound)
        .min()
        .orElseThrow(() -> new IllegalArgumentException("the peers need u_min and u_max"));
  }

  /** The bucket as rounded sums over intervals, leaving out those that a longer one implies. */
  private void limitTransmissions(long tokens, long terminalLevel) {
    record Interval(int from, int to, long most) {}
    TokenBucket bucket = problem.bucket();
    List<Interval> intervals = new ArrayList<>();
    for (int from = 0; from < binaries; from++) {
      for (int to = from + 1; to <= binaries; to++) {
        long income = (from == 0 ? tokens : bucket.size()) + (to - from) * bucket.rate();
        long most = Math.floorDiv(income - (to == binaries ? terminalLevel : 0), bucket.cost());
        if (most < to - from) {
          intervals.add(new Interval(from, to, most));
        }
      }
    }
    for (Interval one : intervals) {
      if (intervals.stream()
          .noneMatch(
              i -> !i.equals(one) && i.from <= one.from && i.to >= one.to && i.most <= one.most)) {
        double[] normal = new double[variables];
        Arrays.fill(normal, one.from, one.to, 1);
        add(normal, (double) one.most);
      }
    }
  }

  double cost(double[] v) {
    return Matrices.form(hessian, v)
        + 2 * new SimpleMatrix(linear).dot(new SimpleMatrix(v))
        + constant;
  }
}
