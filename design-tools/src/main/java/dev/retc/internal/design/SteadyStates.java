package dev.retc.internal.design;

import static dev.retc.internal.problem.Matrices.congruence;

import dev.retc.internal.problem.Matrices;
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

  /** What a move that changes no output counts, against the least that does. */
  private static final double FREE_MOVE = 1e-4;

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
    SimpleMatrix c = problem.plant().outputMap();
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
