package dev.retc.internal.math;

import static dev.retc.internal.math.Matrices.dot;

import java.util.Arrays;
import java.util.Optional;

/**
 * Finds the point nearest the origin that keeps a {@link RowTable} and one further row, by a dual
 * active-set method: its distance only grows, so the search can stop at a given radius.
 *
 * <p>An LP solver could answer the same questions, but terminal sets are so degenerate that
 * ojAlgo's simplex calls a wrong vertex optimal in about one in a hundred at 50 states.
 */
public final class NearestPoint {
  private static final double ROUNDING = 1e-12;
  private static final int LONGEST_SHORTLIST = 64;

  private final RowTable table;
  private final int dimension;
  private final double[] z;
  private final double[] values;

  /**
   * The QR factors of the active normals. Column {@code count} of R belongs to the entering one.
   */
  private final double[][] q;

  private final double[][] r;
  private final double[] multipliers;
  private final double[] shares;
  private final int[] shortlist;
  private int listed;
  private int count;
  private long flops;

  public NearestPoint(RowTable table) {
    this.table = table;
    dimension = table.dimension;
    z = new double[dimension];
    values = new double[table.size()];
    shortlist = new int[table.size()];
    q = new double[dimension + 1][dimension];
    r = new double[dimension + 1][dimension + 1];
    multipliers = new double[dimension + 1];
    shares = new double[dimension + 1];
  }

  /** About how much arithmetic the search has taken. */
  public long flops() {
    return flops;
  }

  /**
   * Returns the point with further · z ≤ bound, passing over the row {@code skipped}; or nothing if
   * there is proven to be none within the radius. If the search does not settle, it returns where
   * it stands.
   */
  public Optional<double[]> find(double[] further, double bound, int skipped, double radius) {
    for (int iteration = 0; iteration < 100 * (dimension + 10); iteration++) {
      double[] entering = further;
      double violation = dot(further, z) - bound;
      int worst = worstListed();
      if (worst < 0 && violation <= tolerance(further)) {
        worst = scan(skipped);
        if (worst < 0) {
          break;
        }
      }
      if (worst >= 0
          && (violation <= tolerance(further) || table.excess(worst, values[worst]) > violation)) {
        violation = table.excess(worst, values[worst]);
        entering = new double[dimension];
        Matrices.addTo(entering, table.mirrored && values[worst] < 0 ? -1 : 1, table.row(worst));
      }
      flops += (long) dimension * (listed + 8L * count);
      if (!enter(entering, violation) || norm(z) > radius) {
        return Optional.empty();
      }
    }
    return Optional.of(z);
  }

  private double tolerance(double[] normal) {
    return ROUNDING * Math.max(1, norm(normal) * norm(z) / 100);
  }

  /** Evaluates all rows, lists an even sample of the violated ones, and returns the worst or −1. */
  private int scan(int skipped) {
    table.evaluate(z, values);
    flops += (long) dimension * values.length;
    int worst = -1;
    listed = 0;
    for (int i = 0; i < values.length; i++) {
      if (table.excess(i, values[i]) > ROUNDING && i != skipped) {
        shortlist[listed++] = i;
        worst = worse(worst, i);
      }
    }
    int stride = listed / LONGEST_SHORTLIST + 1;
    listed /= stride;
    for (int k = 0; k < listed; k++) {
      shortlist[k] = shortlist[k * stride];
    }
    return worst;
  }

  /** The rows that were violated at the last scan likely still are, and are far fewer. */
  private int worstListed() {
    int worst = -1;
    int kept = 0;
    for (int k = 0; k < listed; k++) {
      int i = shortlist[k];
      values[i] = dot(table.row(i), z);
      if (table.excess(i, values[i]) > ROUNDING) {
        shortlist[kept++] = i;
        worst = worse(worst, i);
      }
    }
    listed = kept;
    return worst;
  }

  private int worse(int worst, int i) {
    double excess = table.excess(i, values[i]);
    return (worst < 0 || excess > table.excess(worst, values[worst]))
            && excess > tolerance(table.row(i))
        ? i
        : worst;
  }

  /** Moves z onto a violated constraint, releasing others on the way. False if none can give. */
  private boolean enter(double[] normal, double firstViolation) {
    double violation = firstViolation;
    multipliers[count] = 0;
    orthogonalise(normal);
    while (true) {
      double length = norm(q[count]);
      double free = length > ROUNDING * norm(normal) && count < dimension ? length : 0;
      int blocking = blocking();
      double toMeet = free > 0 ? violation / (free * free) : Double.POSITIVE_INFINITY;
      double step =
          blocking < 0 ? toMeet : Math.min(toMeet, multipliers[blocking] / shares[blocking]);
      if (step == Double.POSITIVE_INFINITY) {
        return false;
      }
      Matrices.addTo(z, free > 0 ? -step : 0, q[count]);
      violation -= step * free * free;
      multipliers[count] += step;
      for (int j = 0; j < count; j++) {
        multipliers[j] = Math.max(0, multipliers[j] - step * shares[j]);
      }
      if (step == toMeet) {
        Arrays.setAll(q[count], i -> q[count][i] / free);
        r[count][count++] = free;
        return true;
      }
      drop(blocking);
    }
  }

  /**
   * Gram-Schmidt against the active directions, twice for accuracy. The rest is left in Q's next
   * column.
   */
  private void orthogonalise(double[] normal) {
    double[] rest = q[count];
    System.arraycopy(normal, 0, rest, 0, dimension);
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < count; j++) {
        double along = dot(q[j], rest);
        Matrices.addTo(rest, -along, q[j]);
        r[j][count] = pass * r[j][count] + along;
      }
    }
  }

  /**
   * Computes the entering normal's shares of the active ones, and whose multiplier reaches 0 first.
   */
  private int blocking() {
    int blocking = -1;
    for (int j = count - 1; j >= 0; j--) {
      double sum = r[j][count];
      for (int k = j + 1; k < count; k++) {
        sum -= r[j][k] * shares[k];
      }
      shares[j] = sum / r[j][j];
      if (shares[j] > ROUNDING
          && (blocking < 0
              || multipliers[j] * shares[blocking] < multipliers[blocking] * shares[j])) {
        blocking = j;
      }
    }
    return blocking;
  }

  /**
   * Releases a constraint, restores the triangle by rotations, and frees its direction for the
   * entering one.
   */
  private void drop(int j) {
    System.arraycopy(multipliers, j + 1, multipliers, j, count - j);
    for (int i = 0; i < count; i++) {
      System.arraycopy(r[i], j + 1, r[i], j, count - j);
    }
    count--;
    for (int k = j; k < count; k++) {
      double length = Math.sqrt(r[k][k] * r[k][k] + r[k + 1][k] * r[k + 1][k]);
      double cos = r[k][k] / length;
      double sin = r[k + 1][k] / length;
      rotate(r[k], r[k + 1], cos, sin, k, count + 1);
      rotate(q[k], q[k + 1], cos, sin, 0, dimension);
    }
    double along = r[count][count];
    Arrays.setAll(q[count], i -> q[count + 1][i] + along * q[count][i]);
  }

  private static void rotate(double[] a, double[] b, double cos, double sin, int from, int to) {
    for (int i = from; i < to; i++) {
      double first = a[i];
      a[i] = cos * first + sin * b[i];
      b[i] = cos * b[i] - sin * first;
    }
  }

  private static double norm(double[] v) {
    return Math.sqrt(dot(v, v));
  }
}
