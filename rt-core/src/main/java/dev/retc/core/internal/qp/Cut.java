package dev.retc.core.internal.qp;

import dev.retc.core.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * A weighted sum of constraints, a'e ≤ room. Every feasible plan keeps it, whatever its schedule,
 * and with a QP's multipliers as weights it is as tight as all of that QP's constraints together.
 */
public final class Cut {
  public final double[] normal;
  private double room;

  public Cut(int moves) {
    normal = new double[moves];
  }

  /** Makes this the cut 0 ≤ 0, which says nothing. */
  public void clear() {
    Arrays.fill(normal, 0);
    room = 0;
  }

  /** Adds weight · (a'e ≤ slack). Both are negated for a lower bound. */
  void add(double[] a, int length, double weight, double slack) {
    Vectors.add(normal, weight, a, length);
    room += weight * slack;
  }

  public double room() {
    return room;
  }

  /** |a|². */
  public double square() {
    return Vectors.dot(normal, normal, normal.length);
  }

  public void copyFrom(Cut other) {
    System.arraycopy(other.normal, 0, normal, 0, normal.length);
    room = other.room;
  }
}
