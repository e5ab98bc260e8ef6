package dev.retc.internal.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Constraints a · z ≤ b, or |a · z| ≤ b if mirrored, stored so that all are evaluated with vector
 * instructions.
 */
public final class RowTable {
  private static final int GROUP = 4;

  final int dimension;
  final boolean mirrored;

  private final List<double[]> rows = new ArrayList<>();
  private final double[][] columns;
  private double[] bounds = new double[64];

  public RowTable(int dimension, boolean mirrored) {
    this.dimension = dimension;
    this.mirrored = mirrored;
    columns = new double[(dimension + GROUP - 1) / GROUP * GROUP][bounds.length];
  }

  public int size() {
    return rows.size();
  }

  public double[] row(int i) {
    return rows.get(i);
  }

  public void add(double[] row, double bound) {
    int i = rows.size();
    if (i == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * i);
      Arrays.setAll(columns, j -> Arrays.copyOf(columns[j], 2 * i));
    }
    rows.add(row);
    bounds[i] = bound;
    for (int j = 0; j < dimension; j++) {
      columns[j][i] = row[j];
    }
  }

  /** Makes a row hold everywhere. The others keep their numbers. */
  public void lift(int i) {
    bounds[i] = Double.POSITIVE_INFINITY;
  }

  /** By how much a row is passed where it has this value. */
  public double excess(int i, double value) {
    return (mirrored ? Math.abs(value) : value) - bounds[i];
  }

  void evaluate(double[] z, double[] values) {
    int count = rows.size();
    double[] padded = Arrays.copyOf(z, columns.length);
    Arrays.fill(values, 0);
    for (int j = 0; j < columns.length; j += GROUP) {
      double[] a = columns[j];
      double[] b = columns[j + 1];
      double[] c = columns[j + 2];
      double[] d = columns[j + 3];
      double za = padded[j];
      double zb = padded[j + 1];
      double zc = padded[j + 2];
      double zd = padded[j + 3];
      for (int i = 0; i < count; i++) {
        values[i] += (za * a[i] + zb * b[i]) + (zc * c[i] + zd * d[i]);
      }
    }
  }
}
