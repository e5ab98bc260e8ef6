package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Polytope;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Collects a horizon's signals while its {@link Prediction} is built, and makes rows of sets on
 * them.
 */
final class RowCollector implements Prediction.Listener {
  /** A sum this far below its terms is taken for the rounding error of an exact zero. */
  private static final double CANCELLED = 1e-14;

  private final Specification spec;
  private final List<Matrix> states = new ArrayList<>();
  private final List<Matrix> inputs = new ArrayList<>();
  private final List<Matrix> changes = new ArrayList<>();
  private Matrix end = new Matrix(0, 0);

  /** The terminal ellipsoid's E. */
  final Matrix shape;

  RowCollector(Specification spec, Matrix shape) {
    this.shape = shape;
    this.spec = spec;
  }

  @Override
  public void stage(Matrix state, Matrix input, Matrix change) {
    states.add(state);
    inputs.add(input);
    changes.add(change);
  }

  @Override
  public void end(Matrix z) {
    end = z;
  }

  int steps() {
    return states.size();
  }

  int moves() {
    return steps() * spec.inputs;
  }

  /** All rows of the horizon. */
  ConstraintRows hard(StageSets[] stages, Polytope terminalSet) {
    List<Row> rows = new ArrayList<>();
    for (int t = 0; t < steps(); t++) {
      rows.addAll(stateRows(stages[t], t));
      rows.addAll(inputRows(stages[t], t));
    }
    rows.addAll(terminalRows(terminalSet));
    return new ConstraintRows(rows, ellipsoid());
  }

  EllipsoidRows ellipsoid() {
    return new EllipsoidRows(shape, end);
  }

  List<Row> stateRows(StageSets stage, int t) {
    return rows(stage.states, states.get(t), 0, spec.states, 0);
  }

  /** The rows on the input and on its change. */
  List<Row> inputRows(StageSets stage, int t) {
    List<Row> rows = rows(stage.inputs, inputs.get(t), 0, spec.inputs, spec.states);
    rows.addAll(rows(stage.changes, changes.get(t), 0, 0, 0));
    return rows;
  }

  /** A set's entries beyond those of z are for the target's position. */
  List<Row> terminalRows(Polytope set) {
    return rows(set, end, spec.size, set.normals.columns() - spec.size, 0);
  }

  /**
   * {@code count} entries of each normal, from {@code from}, act on the target's position from
   * {@code to}.
   */
  private List<Row> rows(Polytope set, Matrix signal, int from, int count, int to) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < set.rows(); i++) {
      double[] entries = combine(set.normals.row(i), signal);
      double[] target = new double[spec.size + 1];
      System.arraycopy(set.normals.row(i), from, target, to, count);
      rows.add(
          new Row(
              Arrays.copyOf(entries, spec.size),
              target,
              Arrays.copyOfRange(entries, spec.size, entries.length),
              set.lower[i],
              set.upper[i]));
    }
    return rows;
  }

  /** Returns the sum of the map's rows, each times its weight. */
  static double[] combine(double[] weights, Matrix map) {
    double[] sum = new double[map.columns()];
    double[] terms = new double[sum.length];
    for (int k = 0; k < map.rows(); k++) {
      double[] row = map.row(k);
      for (int j = 0; j < sum.length && weights[k] != 0; j++) {
        sum[j] += weights[k] * row[j];
        terms[j] += Math.abs(weights[k] * row[j]);
      }
    }
    Arrays.setAll(sum, j -> Math.abs(sum[j]) > CANCELLED * terms[j] ? sum[j] : 0);
    return sum;
  }

  /** The median, over the state and terminal rows, of the least cost of moving one to its bound. */
  double typicalCost(Polytope terminalSet) {
    Matrix axes = ellipsoid().ofMoves;
    double[] costs =
        Stream.of(
                IntStream.range(0, steps())
                    .boxed()
                    .flatMap(t -> stateRows(spec.limits, t).stream()),
                terminalRows(terminalSet).stream(),
                IntStream.range(0, axes.rows())
                    .mapToObj(i -> new Row(new double[0], new double[0], axes.row(i), -1, 1)))
            .flatMap(rows -> rows)
            .filter(row -> row.length() > 0)
            .mapToDouble(row -> Math.pow(row.nearerBound() / row.length(), 2))
            .sorted()
            .toArray();
    return costs.length == 0 ? 1 : costs[costs.length / 2];
  }
}
