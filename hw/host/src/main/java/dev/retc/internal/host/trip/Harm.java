package dev.retc.internal.host.trip;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** Foresees whether a state is about to pass a bound. Allocates nothing once built. */
final class Harm {
  /** What counts as clearly past, as a share of a bound's distance from the design's origin. */
  private static final double CLEARLY = 0.1;

  /**
   * A stop takes effect two steps after the sample that leads to it, and then after the dead time.
   */
  private static final int STEPS_TO_STOP = 2;

  private final HalfSpace[] bounds;

  /** For each bound, its normal on the state and the held input once a stop could take effect. */
  private final double[][] ahead;

  private final double[] room;

  Harm(Problem problem) {
    bounds = problem.constraints().states().toArray(HalfSpace[]::new);
    int steps =
        STEPS_TO_STOP
            + (int) Math.ceil(Arrays.stream(problem.pastInputs().delaySteps()).max().orElse(0));
    SimpleMatrix held = Sampled.of(problem).held();
    SimpleMatrix later =
        Collections.nCopies(steps, held).stream().reduce(SimpleMatrix::mult).orElseThrow();
    ahead = Stream.of(bounds).map(bound -> bound.before(later).normal()).toArray(double[][]::new);
    room =
        Stream.of(bounds)
            .mapToDouble(bound -> -bound.excess(problem.operatingPoint().x()))
            .toArray();
  }

  /**
   * Returns a bound that a suspect is about to pass if the input stays, or null. It must be clearly
   * past the readings too, since only harm that they hide is the failure's.
   */
  @Nullable HalfSpace foreseenBy(Belief suspected, Readout readout) {
    double[] z = suspected.drivenBy(readout.u);
    double[] shown = readout.belief.drivenBy(readout.u);
    for (int i = 0; i < bounds.length; i++) {
      if (Matrices.dot(ahead[i], z)
          > Math.max(room[i], Matrices.dot(bounds[i].normal(), shown))
              + CLEARLY * bounds[i].bound()) {
        return bounds[i];
      }
    }
    return null;
  }
}
