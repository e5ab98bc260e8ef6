package dev.retc.internal.host.supervisor;

import dev.retc.internal.host.trip.Trip;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Step;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Notices a run that ends with its measurements staying beyond a bound. */
final class Overrun {
  /** Less is noise on a bound that is being ridden, as a share of its distance from the origin. */
  private static final double CLEARLY = 0.02;

  /** The excess is averaged over a quarter of the steps for which it must last. */
  private static final double MEANS_IN_PATIENCE = 4;

  private final Problem problem;
  private final SimpleMatrix fromOutputs;
  private final List<HalfSpace> bounds;

  /**
   * For each bound its mean excess of late, which noise does not interrupt, and how long that has
   * lasted.
   */
  private final double[] excess;

  private final long[] stepsBeyond;
  private long steps;

  Overrun(Problem problem) {
    this.problem = problem;
    fromOutputs = problem.outputMap().pseudoInverse();
    bounds = problem.constraints().states();
    excess = new double[bounds.size()];
    stepsBeyond = new long[bounds.size()];
  }

  /**
   * The estimate is first made to agree with the measurement, since an observer may stay off it.
   */
  void accept(Step step) {
    double[] x =
        Matrices.plus(
            step.x, Matrices.apply(fromOutputs, Matrices.minus(step.y, problem.outputsAt(step.x))));
    double share = Math.max(1.0 / (double) ++steps, MEANS_IN_PATIENCE / Trip.patience(problem));
    for (int i = 0; i < excess.length; i++) {
      excess[i] += share * (bounds.get(i).excess(x) - excess[i]);
      stepsBeyond[i] = excess[i] > CLEARLY * bounds.get(i).bound() ? stepsBeyond[i] + 1 : 0;
    }
  }

  /** Says which bound it was, if any. */
  Optional<String> failure() {
    return IntStream.range(0, excess.length)
        .filter(
            i ->
                stepsBeyond[i] > 0 && stepsBeyond[i] >= Math.min(steps / 2, Trip.patience(problem)))
        .mapToObj(
            i ->
                "the measurements stayed beyond %s for the last %s, in the end by %s"
                    .formatted(
                        bounds.get(i).key(),
                        Words.count(stepsBeyond[i], "step"),
                        bounds.get(i).amount(excess[i])))
        .map(Words::printable)
        .findFirst();
  }
}
