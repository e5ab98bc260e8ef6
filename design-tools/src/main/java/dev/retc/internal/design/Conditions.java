package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The conditions on terminal ingredients from which the method's guarantees follow. */
final class Conditions {
  /** Relative; an LMI solver's answer is about this accurate. */
  private static final double TOLERANCE = 1e-6;

  private Conditions() {}

  /** Returns the first phase j, if any, in which P_j does not cover a stage cost and P_{j+1}. */
  static OptionalInt costRisesIn(Periodic periodic, SimpleMatrix stageWeight) {
    return IntStream.range(0, periodic.period())
        .filter(j -> !costFalls(periodic, stageWeight, j))
        .findFirst();
  }

  private static boolean costFalls(Periodic periodic, SimpleMatrix stageWeight, int j) {
    SimpleMatrix now = periodic.costs().get(j);
    SimpleMatrix next = periodic.costs().get((j + 1) % periodic.period());
    SimpleMatrix spent =
        congruence(stageWeight, periodic.applied(j)).plus(congruence(next, periodic.step(j)));
    // Entries that should be zero are sums of larger terms, and carry their rounding errors.
    SimpleMatrix terms =
        congruence(
            magnitudes(next),
            magnitudes(periodic.plant().held()).mult(magnitudes(periodic.applied(j))));
    SimpleMatrix reference = now.plus(spent).plus(1e-8, terms);
    return Matrices.leastScaledEigenvalue(now.minus(spent), reference) >= -TOLERANCE;
  }

  private static SimpleMatrix magnitudes(SimpleMatrix m) {
    return m.elementOp((int row, int column, double value) -> Math.abs(value));
  }

  /**
   * Returns the first phase j, if any, in which Z_j is not admissible or does not lead to Z_{j+1}.
   */
  static OptionalInt setLeaksIn(List<List<HalfSpace>> sets, TerminalSets geometry) {
    return IntStream.range(0, sets.size())
        .filter(
            j ->
                !geometry
                    .polytope(sets.get(j))
                    .implies(geometry.leadingTo(sets.get((j + 1) % sets.size()), j), TOLERANCE))
        .findFirst();
  }
}
