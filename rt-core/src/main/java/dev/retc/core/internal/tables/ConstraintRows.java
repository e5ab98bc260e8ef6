package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * All constraints over one horizon, as lower ≤ g'z + f's + a'e ≤ upper, in order of time. z is the
 * deviation from the target, s is the target's position, and e has the moves and any further
 * variables. Each a has unit length, so a violation is a distance and the worst one is the best to
 * mend first.
 */
public final class ConstraintRows {
  /** Scales a row that no input reaches, so that its violation is the first to be looked at. */
  private static final double UNREACHABLE_SCALE = 1e12;

  public final int count;
  public final int variables;

  /** The rows from here on are many, and only looked at once the earlier ones hold. */
  public final int firstLate;

  public final double[] lower;
  public final double[] upper;
  public final double leastBound;

  /** The a of each row. */
  public final Matrix normals;

  /** For each row, from where on its a is 0. A row sees no move that comes after it. */
  public final int[] lengths;

  /** The g, the f and the a again, by columns, to evaluate all rows with vector instructions. */
  public final Columns ofStart;

  public final Columns ofTarget;
  public final Columns ofMoves;

  /** For each entry of z, the largest share of a row's bound that one unit of it takes. */
  public final double[] reach;

  public final EllipsoidRows ellipsoid;

  ConstraintRows(List<Row> rows, int firstLate, EllipsoidRows ellipsoid) {
    this.firstLate = firstLate;
    this.ellipsoid = ellipsoid;
    int size = ellipsoid.ofStart.columns();
    variables = ellipsoid.radius.length;
    count = rows.size();
    lower = new double[count];
    upper = new double[count];
    normals = new Matrix(count, variables);
    lengths = new int[count];
    reach = new double[size];
    Matrix start = new Matrix(count, size);
    Matrix target = new Matrix(count, count == 0 ? 0 : rows.get(0).target().length);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      Row row = rows.get(i);
      double length = row.length();
      double scale = length > 0 ? 1 / length : UNREACHABLE_SCALE / row.nearerBound();
      Vectors.add(start.row(i), scale, row.start(), size);
      Vectors.add(target.row(i), scale, row.target(), target.columns());
      Vectors.add(normals.row(i), scale, row.moves(), row.moves().length);
      lengths[i] = row.end();
      lower[i] = scale * row.lower();
      upper[i] = scale * row.upper();
      least = Math.min(least, scale * row.nearerBound());
      Arrays.setAll(reach, j -> Math.max(reach[j], Math.abs(row.start()[j]) / row.nearerBound()));
    }
    leastBound = least;
    ofStart = new Columns(start);
    ofTarget = new Columns(target);
    ofMoves = new Columns(normals);
  }
}
