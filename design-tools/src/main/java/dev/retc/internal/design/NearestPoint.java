package dev.retc.internal.design;

import static dev.retc.internal.problem.Matrices.dot;

import java.util.ArrayList;
import java.util.List;

/**
 * Looks for the point nearest the origin with rows · z ≤ 1 and target · z ≥ level, by a dual
 * active-set method: its distance only grows, so the search can stop at a given radius.
 *
 * <p>An LP solver could answer the same question, but these polytopes are so degenerate that
 * ojAlgo's simplex calls a wrong vertex optimal in about one in a hundred at 50 states.
 */
final class NearestPoint {
  private static final double ROUNDING = 1e-12;

  /** A constraint at its bound: its normal, its multiplier, and the normal's free unit part. */
  private static final class Active {
    final double[] normal;
    double multiplier;
    double[] direction = new double[0];

    /** The normal in terms of the directions up to its own: a column of R. */
    double[] coordinates = new double[0];

    Active(double[] normal) {
      this.normal = normal;
    }
  }

  private final List<Active> active = new ArrayList<>();
  private final double[] z;

  private NearestPoint(int dimension) {
    z = new double[dimension];
  }

  /** Returns true if there is proven to be no such point within the radius. */
  static boolean isBeyond(double radius, List<double[]> rows, double[] target, double level) {
    NearestPoint point = new NearestPoint(target.length);
    double[] reached = new double[target.length];
    add(reached, -1 / level, target);
    double[] entering = reached;
    double violation = 1;
    for (int iteration = 0; iteration < 100 * (target.length + 10); iteration++) {
      if (!point.enter(new Active(entering), violation) || norm(point.z) > radius) {
        return true;
      }
      entering = reached;
      violation = dot(reached, point.z) + 1;
      for (double[] row : rows) {
        double excess = dot(row, point.z) - 1;
        if (excess > violation) {
          entering = row;
          violation = excess;
        }
      }
      if (violation <= ROUNDING * Math.max(1, norm(entering) * norm(point.z) / 100)) {
        return false;
      }
    }
    return false;
  }

  /** Moves z onto a violated constraint, releasing others on the way. False if none can give. */
  private boolean enter(Active entering, double firstViolation) {
    double violation = firstViolation;
    while (true) {
      int count = active.size();
      factorise(entering, count);
      double free = entering.coordinates[count];
      double step = free > 0 ? violation / (free * free) : Double.POSITIVE_INFINITY;
      double[] shares = entering.coordinates.clone();
      int blocking = -1;
      for (int j = count - 1; j >= 0; j--) {
        Active other = active.get(j);
        double share = shares[j] / other.coordinates[j];
        for (int i = 0; i < j; i++) {
          shares[i] -= share * other.coordinates[i];
        }
        shares[j] = share;
        if (share > ROUNDING && other.multiplier < step * share) {
          step = other.multiplier / share;
          blocking = j;
        }
      }
      if (step == Double.POSITIVE_INFINITY) {
        return false;
      }
      add(z, -step * free, entering.direction);
      violation -= step * free * free;
      entering.multiplier += step;
      for (int j = 0; j < count; j++) {
        active.get(j).multiplier = Math.max(0, active.get(j).multiplier - step * shares[j]);
      }
      if (blocking < 0) {
        return active.add(entering);
      }
      active.remove(blocking);
      for (int j = blocking; j < active.size(); j++) {
        factorise(active.get(j), j);
      }
    }
  }

  /** Gram-Schmidt against the first {@code count} active directions, twice for accuracy. */
  private void factorise(Active constraint, int count) {
    double[] rest = constraint.normal.clone();
    constraint.coordinates = new double[count + 1];
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < count; j++) {
        double along = dot(active.get(j).direction, rest);
        add(rest, -along, active.get(j).direction);
        constraint.coordinates[j] += along;
      }
    }
    double length = norm(rest);
    constraint.direction = new double[rest.length];
    if (length > ROUNDING * norm(constraint.normal)) {
      constraint.coordinates[count] = length;
      add(constraint.direction, 1 / length, rest);
    }
  }

  private static void add(double[] y, double factor, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  private static double norm(double[] v) {
    return Math.sqrt(dot(v, v));
  }
}
