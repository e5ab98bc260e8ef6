package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Reads a plant that is given by plant.num and den: one transfer function, or a matrix of them. */
final class TransferReader {
  private final Settings settings;
  private final boolean isMatrix;

  /** For each output and each input, the coefficients as they were written. */
  private final double[][][] num;

  private final double[][][] den;

  TransferReader(Settings settings) {
    this.settings = settings;
    Polynomials above = settings.get(Keys.NUM, "[2]");
    Polynomials below = settings.get(Keys.DEN, "[10, 1]");
    isMatrix = above.isMatrix() || below.isMatrix();
    Polynomials shape = below.isMatrix() ? below : above;
    num =
        isMatrix
            ? above.entries(shape.height(), shape.width())
            : new double[][][] {{above.single()}};
    den =
        isMatrix
            ? below.entries(shape.height(), shape.width())
            : new double[][][] {{below.single()}};
  }

  /** Zeros before a numerator mean nothing in z, unless they pad it to the denominator's length. */
  boolean looksLikeInversePowers() {
    return !settings.has(Keys.VARIABLE)
        && IntStream.range(0, num.length)
            .anyMatch(
                i ->
                    IntStream.range(0, num[i].length)
                        .anyMatch(
                            j ->
                                num[i][j][0] == 0
                                    && stripped(num[i][j]).length > 0
                                    && num[i][j].length != den[i][j].length));
  }

  /** Without plant.Bd, the disturbances that are named are the last columns. */
  Plant plant(boolean continuous, OptionalDouble period) {
    for (Key<?> key : List.of(Keys.A, Keys.B, Keys.C, Keys.D)) {
      if (settings.has(key)
          && (!key.equals(Keys.D) || settings.get(Keys.D, "0").elementMaxAbs() > 0)) {
        throw settings.error(
            key,
            "stands beside plant.num and den; give the matrices or the transfer function, not both");
      }
    }
    int columns = num[0].length;
    int disturbances =
        settings.has(Keys.BD)
            ? 0
            : settings.setting(Keys.DISTURBANCE_NAMES).map(names -> names.items().size()).orElse(0);
    if (disturbances >= columns) {
      throw settings.error(
          Keys.DISTURBANCE_NAMES,
          "needs plant.Bd, or a column of plant.num for each, after those of the inputs");
    }
    int inputs = columns - disturbances;
    double[][] delays = DeadTimes.ofEntries(settings, continuous, num.length, inputs, disturbances);
    Realisation realisation = new Realisation(continuous, num.length);
    for (int i = 0; i < num.length; i++) {
      boolean acts = false;
      for (int j = 0; j < columns; j++) {
        if (stripped(num[i][j]).length > 0) {
          realisation.add(entry(i, j, continuous, delays[i][j]));
          acts = true;
        }
      }
      if (!acts) {
        throw settings.error(
            Keys.NUM,
            "is zero%s; write its coefficients, highest power first"
                .formatted(isMatrix ? " in all of row " + (i + 1) : ""));
      }
    }
    PlantReader.checkOrder(settings, Keys.DEN, realisation.order());
    return realisation.plant(period, inputs, disturbances, isMatrix);
  }

  private Realisation.Entry entry(int i, int j, boolean continuous, double delaySteps) {
    String where = isMatrix ? " in row %s, column %s".formatted(i + 1, j + 1) : "";
    double[] above = stripped(num[i][j]);
    double[] below = stripped(den[i][j]);
    if (below.length == 0) {
      throw settings.error(
          Keys.DEN, "is zero%s; write its coefficients, highest power first".formatted(where));
    }
    double delay = delaySteps;
    boolean inverse = settings.find(Keys.VARIABLE).filter("z^-1"::equals).isPresent();
    if (inverse) {
      // z⁻ᵏ b(z⁻¹) / a(z⁻¹) is a dead time of k − 1 steps, and a ratio in z with one step of lag.
      delay += (num[i][j].length - above.length) - (den[i][j].length - below.length) - 1;
      int order = Math.max(lastTerm(above) + 1, lastTerm(below));
      above = Arrays.copyOf(above, order);
      below = Arrays.copyOf(below, order + 1);
    }
    // A pole at z = 0 is dead time, which the entries of a column can share.
    while (isMatrix
        && !continuous
        && below.length > above.length + 1
        && below[below.length - 1] == 0) {
      below = Arrays.copyOf(below, below.length - 1);
      delay++;
    }
    if (delay < 0 || above.length >= below.length + (delay > 0 ? 1 : 0)) {
      throw settings.error(
          Keys.NUM,
          inverse
              ? "does not start with 0%s, so the output would follow the input at once; retc needs a step of delay"
                  .formatted(where)
              : "is of %s order than plant.den%s, but retc has no direct feedthrough; %s"
                  .formatted(
                      above.length > below.length ? "higher" : "no lower",
                      where,
                      continuous
                          ? "multiply den by a fast lag, highest power first"
                          : "if these are rising powers of z^-1, set plant.variable = \"z^-1\""));
    }
    return new Realisation.Entry(i, j, delay, above, below);
  }

  private static double[] stripped(double[] coefficients) {
    return Arrays.stream(coefficients).dropWhile(a -> a == 0).toArray();
  }

  private static int lastTerm(double[] coefficients) {
    return IntStream.range(0, coefficients.length)
        .filter(k -> coefficients[k] != 0)
        .max()
        .orElse(0);
  }
}
