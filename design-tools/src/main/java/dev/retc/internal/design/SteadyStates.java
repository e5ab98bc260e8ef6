package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/**
 * Where the plant can rest: (x, u) = Sθ. A setpoint y asks for θ = Ty, whose outputs are nearest to
 * y; where several are, it is the one of least cost. Distances in θ are distances between outputs.
 */
record SteadyStates(SimpleMatrix basis, SimpleMatrix gain) {
  /** An output this much smaller than its terms is zero in that steady state. */
  private static final double UNSEEN = 1e-10;

  /** What a state with no weight counts, against its cost to go. */
  private static final double UNWEIGHTED = 1e-7;

  /** What a move that changes no output counts, against the least that does. */
  private static final double FREE_MOVE = 1e-4;

  /**
   * Returns R, for a miss of the setpoint that costs |R(y − setpoint)|²: its weight on the outputs,
   * plus the least that the states must cost to show it. Outputs that the cost does not see count a
   * little.
   */
  static SimpleMatrix setpointWeight(Problem problem, Periodic periodic) {
    SimpleMatrix toGo = periodic.costs().get(0);
    double least =
        IntStream.range(0, problem.ownStates())
            .mapToDouble(i -> toGo.get(i, i))
            .filter(p -> p > 0)
            .min()
            .orElse(1);
    SimpleMatrix states =
        problem
            .cost()
            .onStates()
            .elementOp(
                (int i, int j, double q) ->
                    i == j ? q + UNWEIGHTED * (q > 0 ? q : Math.max(least, toGo.get(i, i))) : q);
    SimpleMatrix spread =
        congruence(Matrices.scaledInverse(states), problem.plant().outputMap().transpose());
    // Outputs that depend on each other must each still count when the others are free.
    SimpleMatrix each =
        spread.elementOp((int i, int j, double a) -> i == j && a > 0 ? UNWEIGHTED / a : 0);
    return Matrices.squareRoot(
            problem.cost().onOutputs().plus(Matrices.scaledInverse(spread)).plus(each))
        .transpose();
  }

  /**
   * Returns E, for the steady states Sθ + Ed under disturbances. Of all such it takes the cheapest,
   * so that the least θ is still the cheapest steady state.
   */
  SimpleMatrix ofDisturbances(Problem problem, Periodic periodic) {
    Sampled plant = periodic.plant();
    int n = plant.states();
    // The periodic loop settles under a constant d. A steady z is the same in each of its phases.
    SimpleMatrix push = Matrices.padded(plant.bd(), n + plant.inputs(), problem.disturbances());
    SimpleMatrix inAPeriod = push;
    for (int j = 1; j < periodic.period(); j++) {
      inAPeriod = plant.held().mult(inAPeriod).plus(push);
    }
    SimpleMatrix any =
        SimpleMatrix.identity(push.getNumRows()).minus(periodic.periodMap()).solve(inAPeriod);
    SimpleMatrix weight = periodic.costs().get(0).plus(problem.cost().weight());
    SimpleMatrix along =
        Matrices.scaledInverse(congruence(weight, basis))
            .mult(basis.transpose().mult(weight).mult(any));
    return any.minus(basis.mult(along));
  }

  /** The periodic loop makes all steady states, and is stable: x = (A_M + B_M K)x + B_M v. */
  static SteadyStates of(Problem problem, Periodic periodic) {
    Sampled plant = periodic.plant();
    int n = plant.states();
    int m = plant.inputs();
    Sampled slow = plant.over(periodic.period());
    SimpleMatrix k = periodic.gain().cols(0, n);
    // The gain on w, if any, only changes which v belongs to a steady state.
    SimpleMatrix kw = periodic.gain().cols(n, n + m);
    SimpleMatrix loop =
        slow.a()
            .plus(slow.b().mult(k))
            .concatColumns(slow.b().mult(kw))
            .concatRows(periodic.gain());
    SimpleMatrix any =
        SimpleMatrix.identity(n + m)
            .minus(loop)
            .solve(slow.b().concatRows(SimpleMatrix.identity(m)));

    // First a basis of unit cost, then its directions by how much the outputs see of them.
    SimpleMatrix weight = periodic.costs().get(0).plus(problem.cost().weight());
    SimpleMatrix unit =
        any.mult(Matrices.squareRoot(congruence(weight, any)).transpose().pseudoInverse());
    SimpleMatrix c = problem.outputMap();
    SimpleMatrix outputs = c.mult(unit.rows(0, n));
    SimpleSVD<SimpleMatrix> svd = outputs.svd();
    double terms =
        IntStream.range(0, n)
            .mapToDouble(
                i ->
                    weight.get(i, i) > 0 ? c.getColumn(i).normF() / Math.sqrt(weight.get(i, i)) : 0)
            .max()
            .orElseThrow();
    double[] sizes = svd.getSingularValues();
    int seen =
        (int)
            IntStream.range(0, Math.min(sizes.length, m))
                .filter(j -> sizes[j] > UNSEEN * terms)
                .count();
    double[] scales =
        IntStream.range(0, m)
            .mapToDouble(
                j -> 1 / (j < seen ? sizes[j] : FREE_MOVE * (seen > 0 ? sizes[seen - 1] : 1)))
            .toArray();
    SimpleMatrix gain = new SimpleMatrix(m, c.getNumRows());
    for (int j = 0; j < seen; j++) {
      gain.setRow(j, svd.getU().getColumn(j).transpose());
    }
    return new SteadyStates(unit.mult(svd.getV()).mult(SimpleMatrix.diag(scales)), gain);
  }
}
