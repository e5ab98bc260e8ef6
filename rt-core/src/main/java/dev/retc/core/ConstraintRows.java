package dev.retc.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All constraints over one horizon, as lower ≤ g'z + a'e ≤ upper, in order of time. Each a has unit
 * length, so a violation is a distance and the worst one is the best to mend first.
 */
final class ConstraintRows {
  /** A sum this far below its terms is taken for the rounding error of an exact zero. */
  private static final double CANCELLED = 1e-14;

  /** Scales a row that no input reaches, so that its violation is the first to be looked at. */
  private static final double UNREACHABLE_SCALE = 1e12;

  final int count;

  /** Rows in each step; the terminal rows follow the last step's. */
  final int perStep;

  final double[] lower;
  final double[] upper;
  final double leastBound;

  /** The a of each row. */
  final Matrix normals;

  /** The g and the a again, by columns, to evaluate all rows with vector instructions. */
  final Columns ofStart;

  final Columns ofMoves;

  /** Collects the rows while a {@link Prediction} is built. */
  static final class Builder implements Prediction.Listener {
    private final Specification spec;
    private final int steps;
    private final Polytope terminalSet;
    private final List<double[]> rows = new ArrayList<>();
    private final List<double[]> bounds = new ArrayList<>();

    Builder(Specification spec, int steps, Polytope terminalSet) {
      this.spec = spec;
      this.steps = steps;
      this.terminalSet = terminalSet;
    }

    @Override
    public void accept(int step, Matrix stateAndInput) {
      if (step < steps) {
        add(spec.stateSet, stateAndInput, 0);
        add(spec.inputSet, stateAndInput, spec.states);
      } else {
        add(terminalSet, stateAndInput, 0);
      }
    }

    private void add(Polytope set, Matrix map, int firstRow) {
      for (int i = 0; i < set.rows(); i++) {
        double[] row = combine(set.normals.row(i), map, firstRow);
        double length =
            Math.sqrt(Arrays.stream(row, spec.size(), row.length).map(a -> a * a).sum());
        double scale =
            length > 0 ? 1 / length : UNREACHABLE_SCALE / Math.min(set.upper[i], -set.lower[i]);
        Vectors.scale(row, scale, row.length);
        rows.add(row);
        bounds.add(new double[] {scale * set.lower[i], scale * set.upper[i]});
      }
    }

    private static double[] combine(double[] weights, Matrix map, int firstRow) {
      double[] sum = new double[map.columns()];
      double[] terms = new double[sum.length];
      for (int k = 0; k < weights.length; k++) {
        double[] row = map.row(firstRow + k);
        for (int j = 0; j < sum.length && weights[k] != 0; j++) {
          sum[j] += weights[k] * row[j];
          terms[j] += Math.abs(weights[k] * row[j]);
        }
      }
      Arrays.setAll(sum, j -> Math.abs(sum[j]) > CANCELLED * terms[j] ? sum[j] : 0);
      return sum;
    }
  }

  ConstraintRows(Builder builder, Prediction prediction) {
    int size = builder.spec.size();
    count = builder.rows.size();
    perStep = (count - builder.terminalSet.rows()) / builder.steps;
    lower = builder.bounds.stream().mapToDouble(sides -> sides[0]).toArray();
    upper = builder.bounds.stream().mapToDouble(sides -> sides[1]).toArray();
    leastBound =
        builder.bounds.stream().mapToDouble(sides -> Math.min(-sides[0], sides[1])).min().orElse(1);
    Matrix all =
        new Matrix(count, size + prediction.moves)
            .put(0, 0, Matrix.of(builder.rows.toArray(double[][]::new)));
    normals = all.block(0, size, count, prediction.moves);
    ofStart = new Columns(all.block(0, 0, count, size));
    ofMoves = new Columns(normals);
  }
}
