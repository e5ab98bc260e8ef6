package dev.retc.internal.timing;

import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.ejml.simple.SimpleMatrix;

/** Draws states near a given one, in steps that suit a design's units. It is seeded. */
final class Neighbours {
  final Random random = new Random(0);
  private final Problem problem;
  private final long[] levels;

  /** The usual size of each entry of z. */
  private final double[] sizes;

  Neighbours(Design design) {
    problem = design.problem();
    levels = levels(problem.bucket(), problem.tuning().horizon());
    sizes = sizes(design);
  }

  /** The schedules that a level admits change only where it passes i·c − t·g. */
  private static long[] levels(TokenBucket bucket, int horizon) {
    return LongStream.concat(
            LongStream.of(0, bucket.size()),
            LongStream.rangeClosed(1, horizon + 1L)
                .flatMap(
                    i ->
                        LongStream.rangeClosed(0, horizon + 1L)
                            .map(t -> i * bucket.cost() - t * bucket.rate())))
        .filter(level -> level >= 0 && level <= bucket.size())
        .distinct()
        .sorted()
        .toArray();
  }

  /** Each axis's extent in the terminal set; where that is open, the size that costs as much. */
  private static double[] sizes(Design design) {
    SimpleMatrix cost = design.periodic().costs().get(0).plus(design.problem().cost().weight());
    double[] sizes = new double[cost.getNumRows()];
    Arrays.fill(sizes, Double.POSITIVE_INFINITY);
    for (HalfSpace row : design.terminalSets().get(0)) {
      double[] normal = row.unitNormal();
      Arrays.setAll(sizes, i -> Math.min(sizes[i], 1 / Math.abs(normal[i])));
    }
    design.terminalEllipsoids().stream()
        .limit(1)
        .forEach(e -> Arrays.setAll(sizes, i -> 1 / e.getColumn(i).normF()));
    double[] costs = new double[sizes.length];
    Arrays.setAll(costs, i -> sizes[i] * sizes[i] * cost.get(i, i));
    double usual =
        Arrays.stream(costs)
            .filter(c -> c > 0 && Double.isFinite(c))
            .min()
            .orElse(Math.max(1, design.periodicCost()));
    Arrays.setAll(
        sizes,
        i ->
            cost.get(i, i) > 0
                ? Math.min(sizes[i], 10 * Math.sqrt(usual / cost.get(i, i)))
                : sizes[i]);
    return Arrays.stream(sizes).map(size -> Double.isFinite(size) ? size : 1).toArray();
  }

  long anyLevel() {
    return levels[random.nextInt(levels.length)];
  }

  /** Takes a step of any size from small to tiny, and now and then another bucket level. */
  State of(State from) {
    State to = moved(from, Math.pow(10, -3 * random.nextDouble() - 0.5));
    return random.nextInt(8) == 0 ? to.withTokens(anyLevel()) : to;
  }

  State moved(State from, double spread) {
    double[] z = from.z();
    Arrays.setAll(z, i -> z[i] + spread * sizes[i] * random.nextGaussian());
    int n = problem.states();
    return new State(
        from.k(), from.tokens(), Arrays.copyOf(z, n), Arrays.copyOfRange(z, n, z.length));
  }
}
