package dev.retc.core.internal.model;

import dev.retc.core.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * Where the design's zero lies in the caller's units, and where the plant rests until it is told
 * otherwise. Everything behind the API counts from that zero, which is strictly inside all
 * constraints.
 */
public final class Origin {
  /** The zero of z = (x, w), and of the outputs. */
  public final double[] z;

  public final double[] outputs;

  /** The operating point's z, counted from the origin. Its input is the safe one. */
  public final double[] operatingPoint;

  /**
   * For each of the last states, the input whose past it holds. The disturbances count on from the
   * inputs. Callers leave these states out.
   */
  public final int[] pastInputs;

  Origin(Entries entries, int states, int inputs, int outputCount, int disturbances) {
    z = entries.vector("origin", new double[states + inputs]);
    outputs = entries.vector("origin y", new double[outputCount]);
    operatingPoint = entries.vector("operating point", z).clone();
    Vectors.add(operatingPoint, -1, z, z.length);
    pastInputs =
        entries.has("past inputs")
            ? Arrays.stream(entries.matrix("past inputs").row(0)).mapToInt(q -> (int) q).toArray()
            : new int[0];
    if (pastInputs.length >= states
        || Arrays.stream(pastInputs).anyMatch(q -> q < 0 || q >= inputs + disturbances)) {
      throw new IllegalArgumentException(
          "past inputs must be fewer than the states, and each name an input");
    }
  }
}
