package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;

/**
 * Computes the Cholesky factor L of C_S C_S' for every schedule, where S picks the rows that it
 * holds. Each hold adds a column that depends on the prefix alone, so siblings share all earlier
 * ones. A column is stored from its diagonal entry, inverted, down to the last row, whether that
 * row will be held or not.
 *
 * <p>The columns come from rotating those of C, never from forming CC', whose condition would be
 * the square of the plant's growth over a hold.
 */
final class FactorBuilder {
  private final Matrix columnsOfChange;
  private final int moves;
  private final int inputs;
  private final double[] factors;
  private final double[] column;

  /** For each fork on the way, the columns of C that earlier sends left free, as rotated so far. */
  private final double[][][] free;

  private FactorBuilder(Subtree root, Matrix change) {
    columnsOfChange = change.transposed();
    moves = change.rows();
    inputs = moves / root.remaining;
    factors = new double[Math.toIntExact(root.factorLength)];
    column = new double[moves];
    free = new double[root.remaining + 1][moves][];
  }

  /** Returns the columns of all nodes, in the order that {@link Subtree#sendOffset} describes. */
  static double[] factors(Subtree root, Matrix change) {
    FactorBuilder builder = new FactorBuilder(root, change);
    builder.fill(root, 0, 0, 0);
    return builder.factors;
  }

  private void fill(Subtree node, int offset, int fork, int freeCount) {
    int row = moves - node.remaining * inputs;
    if (node.send != null && node.send.factorLength > 0) {
      int sendFork = node.hold == null ? fork : fork + 1;
      for (int c = 0; c < freeCount && sendFork != fork; c++) {
        copy(free[fork][c], sendFork, c, row);
      }
      for (int q = 0; q < inputs; q++) {
        copy(columnsOfChange.row(row + q), sendFork, freeCount + q, row);
      }
      fill(node.send, offset + (int) node.sendOffset, sendFork, freeCount + inputs);
    }
    if (node.hold != null) {
      int next = offset;
      for (int i = row; i < row + inputs; i++) {
        eliminate(i, free[fork], freeCount);
        System.arraycopy(column, i, factors, next, moves - i);
        factors[next] = 1 / column[i];
        next += moves - i;
      }
      fill(node.hold, next, fork, freeCount);
    }
  }

  private void copy(double[] source, int fork, int index, int from) {
    if (free[fork][index] == null) {
      free[fork][index] = new double[moves];
    }
    System.arraycopy(source, from, free[fork][index], from, moves - from);
  }

  /** Rotates all that the free columns have in the given row into {@link #column}. */
  private void eliminate(int row, double[][] freeColumns, int count) {
    System.arraycopy(columnsOfChange.row(row), row, column, row, moves - row);
    for (int c = 0; c < count; c++) {
      double a = column[row];
      double b = freeColumns[c][row];
      double inverse = 1 / Math.sqrt(a * a + b * b);
      Vectors.rotate(column, freeColumns[c], a * inverse, b * inverse, row, moves);
    }
  }
}
