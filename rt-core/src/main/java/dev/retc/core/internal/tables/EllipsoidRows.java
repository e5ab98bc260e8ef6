package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * A terminal ellipsoid as a constraint of one horizon: |ofStart · z + ofMoves · e| ≤ room + radius
 * · e, where room is what the target leaves of each bound. It has no rows if there is no ellipsoid.
 */
public final class EllipsoidRows {
  public final Matrix ofStart;
  public final Matrix ofMoves;
  public final double[] radius;

  /** {@code end} maps (z, moves) to the plan's end. */
  EllipsoidRows(Matrix shape, Matrix end) {
    this(
        shape.times(end.block(0, 0, end.rows(), end.rows())),
        shape.times(end.block(0, end.rows(), end.rows(), end.columns() - end.rows())),
        new double[end.columns() - end.rows()]);
  }

  private EllipsoidRows(Matrix ofStart, Matrix ofMoves, double[] radius) {
    this.ofStart = ofStart;
    this.ofMoves = ofMoves;
    this.radius = radius;
  }

  /** Adds further variables: what each adds to the vector, and to the radius. */
  EllipsoidRows with(Matrix ofFurther, double[] furtherRadius) {
    int moves = radius.length;
    double[] longer = Arrays.copyOf(radius, moves + furtherRadius.length);
    System.arraycopy(furtherRadius, 0, longer, moves, furtherRadius.length);
    return new EllipsoidRows(
        ofStart,
        new Matrix(ofMoves.rows(), longer.length).put(0, 0, ofMoves).put(0, moves, ofFurther),
        longer);
  }

  /** Makes the ellipsoid this share of its size. */
  EllipsoidRows shrunk(double share) {
    return new EllipsoidRows(
        ofStart.plus(1 / share - 1, ofStart), ofMoves.plus(1 / share - 1, ofMoves), radius);
  }
}
