package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.FloatColumns;
import dev.retc.core.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * A small tree again as a flat table with a row for each schedule, for the search to sweep. Its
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
   * |e|² without constraints, as coefficients of the products z_i z_j, j ≤ i, rounded down. Two
   * more columns have the noise term's excess, in units of the least term, and the number of
   * updates.
   */
  public final FloatColumns costs;

  /** For each free direction, its entries. Empty if the table would be too large. */
  public final FloatColumns[] directions;

  /** For each row, where its QP starts. Empty if {@link #directions} is. */
  public final FreeOptimum[] optima;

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
    long moves = (long) root.remaining * inputs;
    long most = (long) root.mostSends * inputs;
    long floats = Columns.padded(products(size) + 2);
    long row = (long) ListedSchedule.BYTES + root.remaining;
    if (hasDirections(root.schedules, most, moves)) {
      floats += most * Columns.padded((int) moves);
      row += FreeOptimum.bytes(moves, most, size);
    }
    return root.schedules * (Float.BYTES * floats + row);
  }

  private static boolean hasDirections(long schedules, long most, long moves) {
    return schedules * most * moves <= MOST_DIRECTION_ENTRIES;
  }

  ScheduleTable(
      Subtree root,
      ListedSchedule[] schedules,
      Prediction prediction,
      NoiseTerms noise,
      boolean priced) {
    this.schedules = schedules;
    int size = prediction.changeOfStart.columns();
    int moves = prediction.moves;
    admittedFromHereOn = new long[schedules.length];
    long least = Long.MAX_VALUE;
    for (int s = schedules.length - 1; s >= 0; s--) {
      least = Math.min(least, schedules[s].admittedFrom);
      admittedFromHereOn[s] = least;
    }

    int most = prediction.mostFree(root);
    boolean small = hasDirections(schedules.length, most, moves);
    directions = new FloatColumns[small ? most : 0];
    Arrays.setAll(directions, unused -> new FloatColumns(schedules.length, moves));
    optima = new FreeOptimum[small ? schedules.length : 0];
    Matrix[] forms = new Matrix[schedules.length];
    scales = new double[size];
    for (int s = 0; s < schedules.length; s++) {
      FreeOptimum optimum = new FreeOptimum(prediction, schedules[s].sends);
      Matrix form = optimum.ofStart.times(optimum.ofStart.transposed());
      Arrays.setAll(scales, i -> Math.max(scales[i], Math.sqrt(form.row(i)[i])));
      forms[s] = form;
      if (small) {
        setOptimum(s, optimum);
      }
    }
    allHolds = new FreeOptimum(prediction, new boolean[root.remaining]).ofStart.transposed();
    costs =
        new FloatColumns(schedules.length, products(size) + (priced ? 2 : noise.exist() ? 1 : 0));
    for (int s = 0; s < schedules.length; s++) {
      setCost(s, forms[s]);
      if (priced) {
        costs.set(
            s,
            products(size) + 1,
            schedules[s].updates * (1 - FloatColumns.error(costs.columns())));
      }
      if (noise.least > 0) {
        double excess = Math.min(LARGEST_EXCESS, noise.excessOf(schedules[s].sends) / noise.least);
        costs.set(s, products(size), excess * (1 - FloatColumns.error(costs.columns())));
      }
    }
  }

  private void setOptimum(int schedule, FreeOptimum optimum) {
    optima[schedule] = optimum;
    for (int j = 0; j < optimum.directions.rows(); j++) {
      for (int i = 0; i < optimum.directions.columns(); i++) {
        directions[j].set(schedule, i, optimum.directions.row(j)[i]);
      }
    }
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
