package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.FloatColumns;
import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.NullSpace;
import dev.retc.core.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * A small tree again as a flat table with a row for each schedule, for the {@link TableBounds}. Its
 * entries are rounded to single precision and serve for lower bounds only.
 */
public final class ScheduleTable {
  /** Up to this many entries, sweeping all costs is faster than pruning the tree. */
  private static final long MOST_COST_ENTRIES = 150_000;

  /** The same for the free directions, which every cut sweeps again. */
  private static final long MOST_DIRECTION_ENTRIES = 100_000;

  /** Far inside the range of a float. */
  private static final double LARGEST_EXCESS = 1e6;

  public final ListedSchedule[] schedules;

  /** For each row, the least level that pays for its schedule or a later one. */
  public final long[] admittedFromHereOn;

  /** Multiplying z by these makes every entry of {@link #costs} at most 2. */
  public final double[] scales;

  /**
   * |e|² without constraints, as coefficients of the products z_i z_j, j ≤ i, rounded down. Under
   * noise one more column has the noise term's excess, in units of the least term.
   */
  public final FloatColumns costs;

  /** For each free direction, its entries. Empty if the table would be too large. */
  public final FloatColumns[] directions;

  /** The e of never sending, as a map of z. It makes the holds of every schedule. */
  public final Matrix allHolds;

  public static int products(int size) {
    return size * (size + 1) / 2;
  }

  static boolean pays(Subtree root, int size) {
    return root.schedules > 1 && root.schedules <= MOST_COST_ENTRIES / products(size);
  }

  /** An upper bound on the memory that the table of a tree takes. */
  static long bytes(Subtree root, int size, int inputs) {
    if (!pays(root, size)) {
      return 0;
    }
    long moves = Columns.padded(root.remaining * inputs);
    long floats =
        root.schedules * Columns.padded(products(size))
            + Math.min(MOST_DIRECTION_ENTRIES, root.schedules * moves * moves);
    return Float.BYTES * floats + root.schedules * (ListedSchedule.BYTES + root.remaining);
  }

  ScheduleTable(ListedSchedule[] schedules, Prediction prediction, NoiseTerms noise) {
    this.schedules = schedules;
    int size = prediction.changeOfStart.columns();
    int moves = prediction.moves;
    admittedFromHereOn = new long[schedules.length];
    long least = Long.MAX_VALUE;
    for (int s = schedules.length - 1; s >= 0; s--) {
      least = Math.min(least, schedules[s].admittedFrom);
      admittedFromHereOn[s] = least;
    }

    int most =
        prediction.inputs
            * Arrays.stream(schedules).mapToInt(s -> s.transmissions).max().orElseThrow();
    boolean small = (long) schedules.length * most * moves <= MOST_DIRECTION_ENTRIES;
    directions = new FloatColumns[small ? most : 0];
    Arrays.setAll(directions, unused -> new FloatColumns(schedules.length, moves));
    NullSpace nullSpace = new NullSpace(moves);
    Matrix[] forms = new Matrix[schedules.length];
    scales = new double[size];
    for (int s = 0; s < schedules.length; s++) {
      Matrix optimum = freeOptimum(nullSpace, prediction, schedules[s].sends);
      Matrix form = optimum.transposed().times(optimum);
      Arrays.setAll(scales, i -> Math.max(scales[i], Math.sqrt(form.row(i)[i])));
      forms[s] = form;
      for (int j = 0; j < directions.length; j++) {
        for (int i = 0; i < moves; i++) {
          directions[j].set(s, i, j < nullSpace.count() ? nullSpace.direction(j)[i] : 0);
        }
      }
    }
    allHolds = freeOptimum(nullSpace, prediction, new boolean[moves / prediction.inputs]);
    costs = new FloatColumns(schedules.length, products(size) + (noise.exist() ? 1 : 0));
    for (int s = 0; s < schedules.length; s++) {
      setCost(s, forms[s]);
      if (noise.least > 0) {
        double excess = Math.min(LARGEST_EXCESS, noise.excessOf(schedules[s].sends) / noise.least);
        costs.set(s, products(size), excess * (1 - FloatColumns.error(costs.columns())));
      }
    }
  }

  /** Returns the optimum without constraints as a map of z, and leaves the holds' null space. */
  private static Matrix freeOptimum(NullSpace nullSpace, Prediction prediction, boolean[] sends) {
    int moves = prediction.moves;
    Matrix optimum = new Matrix(prediction.changeOfStart.columns(), moves);
    double[] free = new double[moves];
    nullSpace.clear();
    for (int row = 0; row < moves; row++) {
      double[] change = prediction.changeOfMoves.row(row);
      double square = nullSpace.project(change, 1, row + 1, free);
      if (!sends[row / prediction.inputs]) {
        nullSpace.remove(free, Math.sqrt(square));
        for (int i = 0; i < optimum.rows(); i++) {
          double residual =
              prediction.changeOfStart.row(row)[i] + Vectors.dot(change, optimum.row(i), row + 1);
          Vectors.add(optimum.row(i), -residual / square, free, moves);
        }
      }
    }
    return optimum.transposed();
  }

  /** Σ|P_ij z_i z_j| ≤ size · ΣP_ii z_i², so lowering the diagonal covers all rounding. */
  private void setCost(int schedule, Matrix form) {
    int size = scales.length;
    double lowered = 1 - size * FloatColumns.error(costs.columns());
    int column = 0;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double scale = scales[i] * scales[j];
        double entry = scale > 0 ? form.row(i)[j] / scale : 0;
        costs.set(schedule, column++, (i == j ? lowered : 2) * entry);
      }
    }
  }
}
