package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Polytope;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Collects a horizon's constraints while its {@link Prediction} is built, hard and softened. */
final class RowCollector implements Prediction.Listener {
  /** A sum this far below its terms is taken for the rounding error of an exact zero. */
  private static final double CANCELLED = 1e-14;

  /**
   * Passing a soft bound by its own size costs this many times what moving a typical constrained
   * signal that far does. Stiffer constraints were seen to take longer to get back to.
   */
  private static final double STIFFNESS = 3;

  private static final int HARD = -1;

  private final Specification spec;
  private final int steps;
  private final Polytope terminalSet;
  private final List<ConstraintRows.Row> rows = new ArrayList<>();

  /** For each row that can be softened its step, and else {@link #HARD}. */
  private final List<Integer> softIn = new ArrayList<>();

  RowCollector(Specification spec, int steps, Polytope terminalSet) {
    this.spec = spec;
    this.steps = steps;
    this.terminalSet = terminalSet;
  }

  @Override
  public void stage(int step, Matrix state, Matrix input, Matrix change) {
    add(spec.stateSet, state, step, 0, 1);
    add(spec.inputSet, input, HARD, spec.stateSet.rows(), 1);
    add(spec.changeSet, change, HARD, SteadyState.unshifted(spec), 0);
  }

  @Override
  public void end(Matrix z) {
    add(terminalSet, z, steps, SteadyState.terminal(spec), 0);
  }

  private void add(Polytope set, Matrix map, int step, int firstSource, int sourceStride) {
    for (int i = 0; i < set.rows(); i++) {
      double[] entries = combine(set.normals.row(i), map);
      rows.add(
          new ConstraintRows.Row(
              entries, set.lower[i], set.upper[i], firstSource + i * sourceStride));
      softIn.add(step);
    }
  }

  private static double[] combine(double[] weights, Matrix map) {
    double[] sum = new double[map.columns()];
    double[] terms = new double[sum.length];
    for (int k = 0; k < weights.length; k++) {
      double[] row = map.row(k);
      for (int j = 0; j < sum.length && weights[k] != 0; j++) {
        sum[j] += weights[k] * row[j];
        terms[j] += Math.abs(weights[k] * row[j]);
      }
    }
    Arrays.setAll(sum, j -> Math.abs(sum[j]) > CANCELLED * terms[j] ? sum[j] : 0);
    return sum;
  }

  ConstraintRows hard() {
    return new ConstraintRows(rows, spec.size(), steps * spec.inputs);
  }

  /**
   * Adds one variable: the share by which all state and terminal constraints are widened together.
   * A widened terminal set is still invariant, so the next step needs no more, and the loop stays
   * stable. A slack for each step would trade the future for the present, which drops a pendulum to
   * get its cart back sooner. The present state cannot be helped, so its rows are left out.
   */
  ConstraintRows soft() {
    int width = spec.size() + steps * spec.inputs;
    double give = 1 / Math.sqrt(STIFFNESS * typicalCost());
    List<ConstraintRows.Row> softened = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      ConstraintRows.Row row = rows.get(i);
      int step = softIn.get(i);
      if (step == HARD) {
        softened.add(row.widened(width + 1));
      }
      for (double bound : new double[] {row.lower, row.upper}) {
        if (step > 0 && Double.isFinite(bound)) {
          ConstraintRows.Row side = row.oneSide(bound).widened(width + 1);
          side.entries[width] = -bound * give;
          softened.add(side);
        }
      }
    }
    return new ConstraintRows(softened, spec.size(), steps * spec.inputs + 1);
  }

  /** The median, over the soft rows, of the least cost of moving one from 0 to its bound. */
  private double typicalCost() {
    List<Double> costs = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      double length = rows.get(i).length(spec.size());
      if (softIn.get(i) > 0 && length > 0) {
        costs.add(Math.pow(rows.get(i).nearerBound() / length, 2));
      }
    }
    costs.sort(null);
    return costs.isEmpty() ? 1 : costs.get(costs.size() / 2);
  }
}
