package dev.retc.internal.host.trip;

import java.util.Arrays;
import java.util.Collections;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.math.Matrices;
import org.jspecify.annotations.Nullable;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.design.Sampled;
import org.ejml.simple.SimpleMatrix;
import java.util.stream.Stream;
/** Foresees whether a state is about to pass a bound. Allocates nothing once built. */
final class Harm {
  /** A bound counts as passed at this many times its distance from the design's origin. */
  private static final double BEYOND = 1.1;

  /** A stop takes effect two steps after the sample that leads to it, and then after the dead time. */
  private static final int STEPS_TO_STOP = 2;

  private final HalfSpace[] bounds;

  /** For each bound, its normal on the state and the held input once a stop could take effect. */
  private final double[][] ahead;

  private final double[] room;

  Harm(Problem problem) {
    bounds = problem.constraints().states().toArray(HalfSpace[]::new);
    int steps = STEPS_TO_STOP + (int) Math.ceil(Arrays.stream(problem.pastInputs().delaySteps()).max().orElse(0));
    SimpleMatrix held = Sampled.of(problem).held();
    SimpleMatrix later = Collections.nCopies(steps, held).stream().reduce(SimpleMatrix::mult).orElseThrow();
    ahead = Stream.of(bounds).map(bound -> bound.before(later).normal()).toArray(double[][]::new);
    room =
        Stream.of(bounds)
            .mapToDouble(bound -> (BEYOND - 1) * bound.bound() - bound.excess(problem.operatingPoint().x()))
            .toArray();
  }

  /** Returns a bound that a belief is about to pass if the input u stays, or null. */
  @Nullable HalfSpace foreseenBy(Belief belief, double[] u) {
    double[] z = belief.drivenBy(u);
    for (int i = 0; i < bounds.length; i++) {
      if (Matrices.dot(ahead[i], z) > room[i]) {
        return bounds[i];
      }
    }
    return null;
  }
}
