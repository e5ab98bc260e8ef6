package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The states that retc adds after the plant's own: each input's last values, as far back as its
 * dead time or a weight on its change needs them.
 *
 * @param delaySteps each input's dead time, in steps
 * @param depths how many values of each are kept
 */
@SuppressWarnings("ArrayRecordComponent")
public record PastInputs(double[] delaySteps, int[] depths) {
  public int count() {
    return Arrays.stream(depths).sum();
  }

  /**
   * Where input q of {@code age} steps ago is in z, counted from the first added state. Age 0 is
   * the input itself.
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
    return DoubleStream.concat(Arrays.stream(x), Arrays.stream(inputs()).mapToDouble(q -> w[q]))
        .toArray();
  }
}
