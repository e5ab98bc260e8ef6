package dev.retc.core.internal.search;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.linalg.FloatColumns;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.qp.Cut;
import dev.retc.core.internal.tables.ScheduleTable;
import java.util.Arrays;

/**
 * Lower bounds for all schedules of a {@link ScheduleTable} at once, swept with vector
 * instructions. The bound is that of the {@link PathBounds}, but it keeps the best of all cuts so
 * far.
 */
final class TableBounds {
  /** Far inside the range of a float. Clipping to it only lowers a bound. */
  private static final double LARGEST = 1e6;

  private final float[] freeCost;
  private final float[] bound;
  private final float[] along;
  private final float[] overshoot;
  private final float[] freeSquare;

  /** For each free direction, the part of {@link #allHolds} along it, which the optimum removes. */
  private final float[][] removed;

  private final float[] factors;
  private final double[] allHolds;
  private final double[] scaled;

  private final ScaledProblem problem;
  private ScheduleTable table;
  private int from;
  private int to;
  private boolean removedKnown;
  private double allHoldsNorm;

  /** The cost that a bound of 1 stands for. */
  private double unit;

  private float least;
  private float runnerUp;

  TableBounds(ScaledProblem problem, ScheduleTable[] tables) {
    this.problem = problem;
    table = tables[0];
    int rows = Arrays.stream(tables).mapToInt(t -> t.schedules.length).max().orElseThrow();
    int directions = Arrays.stream(tables).mapToInt(t -> t.directions.length).max().orElseThrow();
    int moves = problem.prediction.moves;
    freeCost = new float[rows];
    bound = new float[rows];
    along = new float[rows];
    overshoot = new float[rows];
    freeSquare = new float[rows];
    removed = new float[directions][rows];
    scaled = new double[table.scales.length];
    factors = new float[Columns.padded(Math.max(moves, table.costs.columns() + 2))];
    allHolds = new double[moves];
  }

  /** The number of rows selected. */
  int rows() {
    return to - from;
  }

  int costUnits() {
    return units(table.costs.columns());
  }

  int cutUnits() {
    int passes = removedKnown ? 1 : 2;
    return passes * table.directions.length * units(problem.prediction.moves + 4);
  }

  int searchUnits() {
    return units(8);
  }

  private int units(int columns) {
    return 1 + (to - from) * Columns.padded(columns) / 384;
  }

  /** Selects the rows that matter at the problem's bucket level. */
  void select(ScheduleTable newTable) {
    table = newTable;
    removedKnown = false;
    long tokens = problem.tokens;
    from = 0;
    to = 0;
    // Two binary searches at once, a bit at a time.
    for (int step = Integer.highestOneBit(table.schedules.length); step > 0; step >>= 1) {
      int last = table.schedules.length;
      if (from + step <= last && table.schedules[from + step - 1].dominatedFrom <= tokens) {
        from += step;
      }
      if (to + step <= last && table.admittedFromHereOn[to + step - 1] <= tokens) {
        to += step;
      }
    }
  }

  /** Bounds every schedule by its cost without constraints. */
  void sweepCosts() {
    double leastNoise = problem.weight * problem.objective.noise.least;
    unit = Double.MIN_NORMAL + leastNoise + problem.price;
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = table.scales[i] * problem.z[i];
      unit += scaled[i] * scaled[i];
    }
    double inverse = 1 / unit;
    int column = 0;
    for (int i = 0; i < scaled.length; i++) {
      for (int j = 0; j <= i; j++) {
        factors[column++] = FloatColumns.narrow(scaled[i] * scaled[j] * inverse);
      }
    }
    factors[column] = FloatColumns.narrow(leastNoise * inverse);
    factors[column + 1] = FloatColumns.narrow(problem.price * inverse);
    // Starting below zero covers the terms that were negligible.
    Arrays.fill(bound, from, to, (float) (-4 * FloatColumns.NEGLIGIBLE * column));
    table.costs.addProduct(factors, bound, from, to);
    for (int s = from; problem.reward > 0 && s < to; s++) {
      double penalty = problem.penalty(table.schedules[s].finalLevel(problem.tokens));
      bound[s] += (float) (Math.min(LARGEST, penalty * inverse) * (1 - 0x1p-22));
    }
  }

  /** Raises the bounds to those under a cut. Returns false if a float is too coarse for that. */
  boolean sweepCut(Cut cut) {
    int moves = problem.prediction.moves;
    double root = Math.sqrt(unit);
    if (!removedKnown) {
      findRemoved(moves, root);
    }
    double norm = Math.sqrt(cut.square());
    if (!(norm > 0 && allHoldsNorm < LARGEST)) {
      return false;
    }
    // The unit normal's free part is off by at most this; each term below errs to the safe side.
    int directions = table.directions.length;
    double error = FloatColumns.error(moves + 4 * directions) * Math.sqrt(directions);
    double over = (Vectors.dot(cut.normal, allHolds, moves) - cut.room()) / (norm * root);
    double clipped = Math.max(-LARGEST * LARGEST, Math.min(LARGEST, over));
    Arrays.fill(
        overshoot, from, to, (float) (clipped - error * (Math.abs(clipped) + 3 * allHoldsNorm)));
    double slack = 1 - Vectors.dot(cut.normal, cut.normal, moves) / (norm * norm);
    Arrays.fill(freeSquare, from, to, (float) (error / 8 + slack));
    narrow(cut.normal, 1 / norm, moves);
    for (int j = 0; j < directions; j++) {
      table.directions[j].addProduct(factors, along, from, to);
      account(removed[j]);
    }
    raise((float) (0.25 * (1 - 16 * error)));
    return true;
  }

  private void findRemoved(int moves, double root) {
    removedKnown = true;
    System.arraycopy(bound, from, freeCost, from, to - from);
    table.allHolds.apply(problem.z, allHolds);
    allHoldsNorm = Math.sqrt(Vectors.dot(allHolds, allHolds, moves)) / root;
    narrow(allHolds, allHoldsNorm < LARGEST ? 1 / root : 0, moves);
    for (int j = 0; j < table.directions.length; j++) {
      Arrays.fill(removed[j], from, to, 0);
      table.directions[j].addProduct(factors, removed[j], from, to);
    }
  }

  private void narrow(double[] v, double scale, int length) {
    for (int i = 0; i < length; i++) {
      factors[i] = scale == 0 ? 0 : FloatColumns.narrow(scale * v[i]);
    }
  }

  private void account(float[] removedAlong) {
    for (int s = from; s < to; s++) {
      float part = along[s];
      overshoot[s] -= part * removedAlong[s];
      freeSquare[s] += part * part;
      along[s] = 0;
    }
  }

  private void raise(float share) {
    for (int s = from; s < to; s++) {
      float twice = overshoot[s] + Math.abs(overshoot[s]);
      bound[s] = Math.max(bound[s], freeCost[s] + share * twice * twice / freeSquare[s]);
    }
  }

  /** Returns the row with the least bound. There is none if {@link #least} is then infinite. */
  int findBest() {
    int best = from;
    float first = Float.POSITIVE_INFINITY;
    float second = Float.POSITIVE_INFINITY;
    for (int s = nextBelow(from, second); s < to; s = nextBelow(s + 1, second)) {
      float value = bound[s];
      if (problem.admits(table.schedules[s])) {
        second = value < first ? first : value;
        if (value < first) {
          first = value;
          best = s;
        }
      }
    }
    least = first;
    runnerUp = second;
    return best;
  }

  /** A loop of its own, which the JIT unrolls. */
  private int nextBelow(int first, float limit) {
    for (int s = first; s < to; s++) {
      if (bound[s] < limit) {
        return s;
      }
    }
    return to;
  }

  /** The bound of the row last found, which holds for all. */
  double least() {
    return cost(least);
  }

  /** The bound of all other rows. */
  double runnerUp() {
    return cost(runnerUp);
  }

  /** Leaves out a row whose QP has been solved. */
  void close(int row) {
    bound[row] = Float.POSITIVE_INFINITY;
  }

  private double cost(float value) {
    return value > 0 ? unit * value * (1 - 0x1p-22) : 0;
  }
}
