package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Polytope;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import dev.retc.core.internal.model.TerminalSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a plan does over its horizon. Each signal is a map of (z, e), and counts from the aim. */
final class Signals {
  /** A row that costs so much more than the cheapest is hardly reached, and sets no scale. */
  private static final double HARD_TO_REACH = 1e4;

  final List<Matrix> states = new ArrayList<>();
  final List<Matrix> inputs = new ArrayList<>();
  final List<Matrix> changes = new ArrayList<>();

  /** The plan's steady state, and its last z. */
  Matrix steady = new Matrix(0, 0);

  Matrix end = steady;

  /** The length of z. */
  int known;

  private final Specification spec;

  Signals(Specification spec) {
    this.spec = spec;
  }

  /** The number of entries in e. */
  int moves() {
    return end.columns() - known;
  }

  List<Row> stateRows(StageSets stage, int t) {
    return rows(stage.states, states.get(t), 0, spec.states, 0);
  }

  /** The rows on an input and on its change. */
  List<Row> inputRows(StageSets stage, Matrix input, Matrix change) {
    List<Row> rows = rows(stage.inputs, input, 0, spec.inputs, spec.states);
    rows.addAll(rows(stage.changes, change, 0, 0, 0));
    return rows;
  }

  /** The rows of all steps, in order of time. */
  List<Row> stageRows(StageSets[] stages) {
    List<Row> rows = new ArrayList<>();
    for (int t = 0; t < stages.length; t++) {
      rows.addAll(stateRows(stages[t], t));
      rows.addAll(inputRows(stages[t], inputs.get(t), changes.get(t)));
    }
    return rows;
  }

  /** The rows of a set on the end vector, which is given as far as the plan can change it. */
  List<Row> terminalRows(Polytope set, Matrix endVector) {
    int ofPosition = Math.min(spec.size + 1, set.normals.columns() - spec.size);
    return rows(set, endVector, spec.size, ofPosition, 0);
  }

  /** All constraints of a plan to the aim itself. */
  ConstraintRows toAim(StageSets[] stages, TerminalSet terminal) {
    List<Row> rows = stageRows(stages);
    rows.addAll(terminalRows(terminal.polytope, end));
    return new ConstraintRows(
        rows, rows.size(), new EllipsoidRows(terminal.ellipsoid.times(end), new double[moves()]));
  }

  /** {@code count} entries of a normal, from {@code from}, act on the position from {@code to}. */
  private List<Row> rows(Polytope set, Matrix signal, int from, int count, int to) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < set.rows(); i++) {
      double[] target = new double[spec.size + 1];
      System.arraycopy(set.normals.row(i), from, target, to, count);
      rows.add(
          Row.on(signal, known, set.normals.row(i), target).within(set.lower[i], set.upper[i]));
    }
    return rows;
  }

  /** The median, over the state and terminal rows, of the least cost of moving one to its bound. */
  double typicalCost(TerminalSet terminal) {
    List<Row> rows = terminalRows(terminal.polytope, end);
    for (int t = 0; t < states.size(); t++) {
      rows.addAll(stateRows(spec.limits, t));
    }
    for (int i = 0; i < terminal.ellipsoid.rows(); i++) {
      rows.add(
          Row.on(end, known, terminal.ellipsoid.row(i), new double[spec.size + 1]).within(-1, 1));
    }
    double[] costs =
        rows.stream()
            .filter(row -> row.length() > 0)
            .mapToDouble(row -> Math.pow(row.nearerBound() / row.length(), 2))
            .sorted()
            .toArray();
    long reachable = Arrays.stream(costs).filter(cost -> cost <= HARD_TO_REACH * costs[0]).count();
    return reachable == 0 ? 1 : costs[(int) reachable / 2];
  }
}
