package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * The constraint normal · v ≤ bound, with a positive bound. A list of them is a polytope.
 *
 * @param origin the key that it came from, for messages
 */
@SuppressWarnings("ArrayRecordComponent")
public record HalfSpace(double[] normal, double bound, String origin) {
  /** How far past its bound a value may be, relatively, before it counts as a violation. */
  private static final double TOLERANCE = 1e-7;

  public static double[][] normals(List<HalfSpace> polytope) {
    return polytope.stream().map(HalfSpace::normal).toArray(double[][]::new);
  }

  public static double[] bounds(List<HalfSpace> polytope) {
    return polytope.stream().mapToDouble(HalfSpace::bound).toArray();
  }

  /** Returns the same constraint on u, where v = map · u. */
  public HalfSpace before(SimpleMatrix map) {
    double[] mapped = new double[map.getNumCols()];
    for (int i = 0; i < normal.length; i++) {
      for (int j = 0; j < mapped.length; j++) {
        mapped[j] += normal[i] * map.get(i, j);
      }
    }
    return new HalfSpace(mapped, bound, origin);
  }

  /** Returns the same constraint on a longer vector that holds v from {@code offset} on. */
  public HalfSpace within(int offset, int length) {
    double[] longer = new double[length];
    System.arraycopy(normal, 0, longer, offset, normal.length);
    return new HalfSpace(longer, bound, origin);
  }

  /** Returns the normal for a bound of 1. */
  public double[] unitNormal() {
    return Arrays.stream(normal).map(a -> a / bound + 0.0).toArray();
  }

  /** Returns the one entry that this bounds, or −1 if it involves several. */
  public int axis() {
    int axis = -1;
    int count = 0;
    for (int i = 0; i < normal.length; i++) {
      if (normal[i] != 0) {
        axis = i;
        count++;
      }
    }
    return count == 1 ? axis : -1;
  }

  public boolean excludes(double[] v) {
    return Matrices.dot(normal, v) > bound * (1 + TOLERANCE);
  }
}
