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
    int decided = steps;
    while (decided > 0 && sends[decided - 1]) {
      decided--;
    }
    end = decided * inputs;
    count = 1;
    Arrays.fill(directions.get(0), 0);
    for (int t = 0; t < decided; t++) {
      for (int row = t * inputs; row < (t + 1) * inputs; row++) {
        if (sends[t]) {
          double[] direction = directions.get(count++);
          Arrays.fill(direction, 0);
          direction[row] = 1;
        } else {
          hold(change.row(row), row, drift[row]);
        }
      }
    }
  }

  /** Imposes change · e + drift = 0 by a Householder reflection onto e's entry {@code row}. */
  private void hold(double[] change, int row, double drift) {
    directions.dot(count, change, row, weights);
    double residual = drift + weights[0];
    weights[0] = 0;
    double own = change[row];
    double norm = Math.sqrt(own * own + Vectors.dot(weights, weights, count));
    directions.combine(count, weights, 1, 0, reflector, row);
    reflector[row] = norm + own;
    double innovation = -residual / norm;
    weights[0] = -innovation * (norm + own);
    directions.addOuter(count, weights, -1 / (norm * (norm + own)), reflector, row + 1);
    directions.get(0)[row] = innovation * own / norm;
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
