package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * The constraint normal · v − offset ≤ bound. The offset is normal · origin, so the bound is
 * positive, and a design, which counts from the origin, needs only the normal and the bound. A list
 * of them is a polytope.
 *
 * @param key the key that it came from, for messages
 * @param unit that of the bound, or empty
 */
@SuppressWarnings("ArrayRecordComponent")
public record HalfSpace(double[] normal, double offset, double bound, String key, String unit) {
  /** How far past its bound a value may be, relatively, before it counts as a violation. */
  private static final double TOLERANCE = 1e-7;

  public HalfSpace(double[] normal, double bound, String key) {
    this(normal, 0, bound, key, "");
  }

  public static double[][] normals(List<HalfSpace> polytope) {
    return polytope.stream().map(HalfSpace::normal).toArray(double[][]::new);
  }

  public static double[] bounds(List<HalfSpace> polytope) {
    return polytope.stream().mapToDouble(HalfSpace::bound).toArray();
  }

  /** Returns the same constraint, counted from another point. */
  HalfSpace around(double[] point) {
    double value = Matrices.dot(normal, point);
    return new HalfSpace(normal, value, bound + offset - value, key, unit);
  }

  /** Returns the same constraint on the deviation u, where the deviation of v is map · u. */
  public HalfSpace before(SimpleMatrix map) {
    double[] mapped = new double[map.getNumCols()];
    for (int i = 0; i < normal.length; i++) {
      for (int j = 0; j < mapped.length; j++) {
        mapped[j] += normal[i] * map.get(i, j);
      }
    }
    return new HalfSpace(mapped, 0, bound, key, unit);
  }

  /** Returns its mirror image in the origin, on deviations. */
  public HalfSpace mirrored() {
    return new HalfSpace(Arrays.stream(normal).map(a -> -a).toArray(), 0, bound, key, unit);
  }

  /** Returns the same constraint on a longer vector that holds v from {@code first} on. */
  public HalfSpace within(int first, int length) {
    double[] longer = new double[length];
    System.arraycopy(normal, 0, longer, first, normal.length);
    return new HalfSpace(longer, offset, bound, key, unit);
  }

  /** Returns the normal for a bound of 1. */
  public double[] unitNormal() {
    double[] unit = new double[normal.length];
    Arrays.setAll(unit, i -> normal[i] / bound + 0.0);
    return unit;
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

  /** By how much v passes it; negative inside. */
  public double excess(double[] v) {
    return Matrices.dot(normal, v) - offset - bound;
  }

  public boolean excludes(double[] v) {
    return excess(v) > bound * TOLERANCE;
  }

  /** Returns a distance from it for a person. */
  public String amount(double value) {
    return (Numbers.brief(value, 3) + " " + unit).strip();
  }
}
