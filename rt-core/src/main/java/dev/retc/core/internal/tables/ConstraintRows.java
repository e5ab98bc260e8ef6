package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * All constraints over one horizon, as lower ≤ g'z + a'e ≤ upper, in order of time. Each a has unit
 * length, so a violation is a distance and the worst one is the best to mend first.
 */
public final class ConstraintRows {
  /** Scales a row that no input reaches, so that its violation is the first to be looked at. */
  private static final double UNREACHABLE_SCALE = 1e12;

  public final int count;
  public final int variables;
  public final double[] lower;
  public final double[] upper;
  public final double leastBound;

  /** For each row, the source that says how a {@link SteadyState} changes its bounds. */
  public final int[] sources;

  /** The a of each row. */
  public final Matrix normals;

  /** The g and the a again, by columns, to evaluate all rows with vector instructions. */
  public final Columns ofStart;

  public final Columns ofMoves;

  /** One constraint before scaling. Its entries are (g, a). */
  public static final class Row {
    final double[] entries;
    final double lower;
    final double upper;
    final int source;

    Row(double[] entries, double lower, double upper, int source) {
      this.entries = entries;
      this.lower = lower;
      this.upper = upper;
      this.source = source;
    }

    double length(int from) {
      return Math.sqrt(Arrays.stream(entries, from, entries.length).map(a -> a * a).sum());
    }

    double nearerBound() {
      return Math.min(upper, -lower);
    }

    Row widened(int width) {
      return new Row(Arrays.copyOf(entries, width), lower, upper, source);
    }

    Row oneSide(double bound) {
      return bound > 0
          ? new Row(entries, Double.NEGATIVE_INFINITY, bound, source)
          : new Row(entries, bound, Double.POSITIVE_INFINITY, source);
    }
  }

  ConstraintRows(List<Row> rows, int size, int variables) {
    this.variables = variables;
    count = rows.size();
    lower = new double[count];
    upper = new double[count];
    sources = rows.stream().mapToInt(row -> row.source).toArray();
    Matrix all = new Matrix(count, size + variables);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      Row row = rows.get(i);
      double length = row.length(size);
      double scale = length > 0 ? 1 / length : UNREACHABLE_SCALE / row.nearerBound();
      Vectors.add(all.row(i), scale, row.entries, size + variables);
      lower[i] = scale * row.lower;
      upper[i] = scale * row.upper;
      least = Math.min(least, scale * row.nearerBound());
    }
    leastBound = least;
    normals = all.block(0, size, count, variables);
    ofStart = new Columns(all.block(0, 0, count, size));
    ofMoves = new Columns(normals);
  }
}
