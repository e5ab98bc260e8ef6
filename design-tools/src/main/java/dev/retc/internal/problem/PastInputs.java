package dev.retc.internal.problem;

import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The states that retc adds after the plant's own: each input's last values, as far back as its
 * dead time or a weight on its change needs them. Disturbances with a dead time follow as further
 * inputs, counted from the operating point.
 *
 * @param depths how many values of each are kept
 */
@SuppressWarnings("ArrayRecordComponent")
public record PastInputs(int[] depths) {
  /** Those that a plant's dead times need. */
  public static PastInputs of(Plant plant) {
    int[] depths = new int[plant.inputs() + plant.disturbances()];
    for (Plant.Route route : plant.routes()) {
      depths[route.source()] = Math.max(depths[route.source()], route.depth());
    }
    return new PastInputs(depths);
  }

  /** Returns these with at least so many values of each input. */
  public PastInputs atLeast(IntUnaryOperator depth) {
    return new PastInputs(
        IntStream.range(0, depths.length)
            .map(q -> Math.max(depths[q], depth.applyAsInt(q)))
            .toArray());
  }

  public int count() {
    return Arrays.stream(depths).sum();
  }

  /**
   * Where input q of {@code age} steps ago is in (x, u, d), counted from the first added state. Age
   * 0 is the input itself.
   */
  public int position(int q, int age) {
    return age == 0 ? count() + q : Arrays.stream(depths, 0, q).sum() + age - 1;
  }

  /** For each added state, its input. */
  public int[] inputs() {
    return IntStream.range(0, depths.length)
        .flatMap(q -> IntStream.generate(() -> q).limit(depths[q]))
        .toArray();
  }

  /** Returns the plant's own state followed by an input that has always been w. */
  public double[] extend(double[] x, double[] w) {
    return DoubleStream.concat(
            Arrays.stream(x), Arrays.stream(inputs()).mapToDouble(q -> q < w.length ? w[q] : 0))
        .toArray();
  }

  /** C on all states. A direct term acts from the past input that its dead time names. */
  public SimpleMatrix outputMap(Plant plant) {
    SimpleMatrix c = Matrices.padded(plant.outputMap(), plant.outputs(), plant.states() + count());
    for (Plant.Route route : plant.routes()) {
      if (route.depth() > 0) {
        int j = plant.states() + position(route.source(), route.depth());
        c.setColumn(j, c.getColumn(j).plus(route.direct()));
      }
    }
    return c;
  }
}
