package dev.retc.internal.host.trip;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** Foresees whether a state is about to pass a bound. Allocates nothing once built. */
final class Harm {
  /** What counts as clearly past, as a share of a bound's distance from the design's origin. */
  private static final double CLEARLY = 0.1;

  /**
   * A stop takes effect a step later than an update would, and at least two after its sample. Then
   * comes the dead time.
   */
  private static final int STEPS_TO_STOP = 2;

  private final HalfSpace[] bounds;

  /** For each bound, its normal on the state and the held input once a stop could take effect. */
  private final double[][] ahead;

  /** The same on what the disturbances add to the state in each step until then. */
  private final double[][] ofDrift;

  private final double[] room;

  Harm(Problem problem) {
    bounds = problem.constraints().states().toArray(HalfSpace[]::new);
    int steps =
        Math.max(STEPS_TO_STOP, problem.hardware().delay() + 1)
            + (int) Math.ceil(problem.plant().longestDelay());
    SimpleMatrix held = Sampled.of(problem).held();
    List<SimpleMatrix> powers =
        Stream.iterate(SimpleMatrix.identity(held.getNumRows()), held::mult)
            .limit(steps + 1)
            .toList();
    ahead = normalsOn(powers.get(steps));
    ofDrift =
        normalsOn(
            powers.stream()
                .limit(steps)
                .reduce(SimpleMatrix::plus)
                .orElseThrow()
                .cols(0, problem.states()));
    room =
        Stream.of(bounds)
            .mapToDouble(bound -> -bound.excess(problem.operatingPoint().x()))
            .toArray();
  }

  private double[][] normalsOn(SimpleMatrix map) {
    return Stream.of(bounds).map(bound -> bound.before(map).normal()).toArray(double[][]::new);
  }

  /**
   * Returns a bound that a suspect is about to pass if the input stays, or null. It must be clearly
   * past the readings too, since only harm that they hide is the failure's.
   */
  @Nullable HalfSpace foreseenBy(Belief suspected, Readout readout, double[] drift) {
    double[] z = suspected.drivenBy(readout.u);
    double[] shown = readout.belief.drivenBy(readout.u);
    for (int i = 0; i < bounds.length; i++) {
      if (Matrices.dot(ahead[i], z) + Matrices.dot(ofDrift[i], drift)
          > Math.max(room[i], Matrices.dot(bounds[i].normal(), shown))
              + CLEARLY * bounds[i].bound()) {
        return bounds[i];
      }
    }
    return null;
  }
}
