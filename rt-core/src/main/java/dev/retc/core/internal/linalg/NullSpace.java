package dev.retc.core.internal.linalg;

import java.util.Arrays;

/**
 * The null space of a schedule's holds, as an orthonormal basis, and the shortest e that makes
 * them. Each send adds a direction and each hold reflects them all, so no step amplifies an error.
 * Steps after the given prefix count as sends.
 */
public final class NullSpace {
  /** Vector 0 is the shortest e, the others are the basis. They end where the last hold does. */
  private final Directions directions;

  private final double[] weights;
  private final double[] reflector;
  private int count;
  private int end;
  private double lastNorm;

  public NullSpace(int mostMoves) {
    directions = new Directions(mostMoves + 1, mostMoves);
    weights = new double[Columns.padded(mostMoves + 1)];
    reflector = new double[mostMoves];
  }

  /**
   * Takes the first {@code steps} decisions of a schedule. A step has {@code inputs} rows of the
   * lower triangular C, and a hold asks that Ce + drift is 0 in them.
   */
  public void build(Matrix change, int inputs, boolean[] sends, int steps, double[] drift) {
    clear();
    for (int t = 0; t < steps; t++) {
      for (int row = t * inputs; !sends[t] && row < (t + 1) * inputs; row++) {
        hold(change.row(row), row, drift[row]);
      }
    }
  }

  /** Leaves every row free. */
  public void clear() {
    end = 0;
    count = 1;
    Arrays.fill(directions.get(0), 0);
  }

  public void copyFrom(NullSpace other) {
    count = other.count;
    end = other.end;
    for (int j = 0; j < count; j++) {
      System.arraycopy(other.directions.get(j), 0, directions.get(j), 0, reflector.length);
    }
  }

  /**
   * Imposes change · e + drift = 0 by a Householder reflection onto e's entry {@code row}. The rows
   * since the last hold are sends.
   */
  public void hold(double[] change, int row, double drift) {
    for (; end < row; end++) {
      double[] direction = directions.get(count++);
      Arrays.fill(direction, 0);
      direction[end] = 1;
    }
    end++;
    directions.dot(count, change, row, weights);
    double residual = drift + weights[0];
    weights[0] = 0;
    double own = change[row];
    double norm = Math.sqrt(own * own + Vectors.dot(weights, weights, count));
    directions.combine(count, weights, 1, 0, reflector, row);
    reflector[row] = norm + own;
    lastNorm = norm;
    double innovation = -residual / norm;
    weights[0] = -innovation * (norm + own);
    directions.addOuter(count, weights, -1 / (norm * (norm + own)), reflector, row + 1);
    directions.get(0)[row] = innovation * own / norm;
  }

  /**
   * Writes the unit direction that the last hold, of this row, took out of the null space. Returns
   * by how much one unit along it moves change · e.
   */
  public double taken(double[] change, double[] direction, int length) {
    int row = end - 1;
    double inverse = 1 / lastNorm;
    for (int i = 0; i < row; i++) {
      direction[i] = reflector[i] * inverse;
    }
    direction[row] = change[row] * inverse;
    for (int i = end; i < length; i++) {
      direction[i] = 0;
    }
    return lastNorm;
  }

  /** The optimum without constraints. Not a copy. */
  public double[] shortest() {
    return directions.get(0);
  }

  /** The number of held rows, which the free directions are fewer than the moves by. */
  public int held() {
    return end - (count - 1);
  }

  /** free ← sign times the part of v that disturbs no hold. */
  public void project(double[] v, int sign, double[] free, int length) {
    directions.dot(count, v, end, weights);
    weights[0] = 0;
    directions.combine(count, weights, sign, 0, free, end);
    for (int i = end; i < length; i++) {
      free[i] = sign * v[i];
    }
  }

  /** Returns entry i of the j-th free direction, or 0 if there are fewer. */
  public double direction(int j, int i) {
    if (j < count - 1) {
      return directions.get(j + 1)[i];
    }
    return i == end + j - (count - 1) ? 1 : 0;
  }
}
