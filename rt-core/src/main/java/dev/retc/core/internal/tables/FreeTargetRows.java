package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Polytope;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import dev.retc.core.internal.model.SteadyState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The constraints with the terminal set around any steady state that keeps the limits. The further
 * variables move the target's θ, at the price that its distance would have at the end of the
 * horizon, and then its gauge.
 */
public final class FreeTargetRows {
  /**
   * The terminal set is this much smaller here, so that the exact problem for that target has room.
   */
  private static final double INSIDE = 1 - 1e-6;

  public final ConstraintRows rows;

  /** From the further variables to the change of θ. */
  public final Matrix toTheta;

  private final int size;
  private final int moves;

  /** From them to the change of the steady state, and of its gauge. */
  private final Matrix toSteady;

  private final double toGauge;

  FreeTargetRows(
      Specification spec,
      RowCollector horizon,
      StageSets[] stages,
      Polytope terminalSet,
      double typicalCost) {
    size = spec.size;
    moves = horizon.moves();
    toTheta = spec.steadyWhitening();
    toSteady = spec.steadyStates.times(toTheta);
    toGauge = 1 / Math.sqrt(typicalCost);
    List<Row> all = new ArrayList<>();
    for (int t = 0; t < stages.length; t++) {
      horizon.stateRows(stages[t], t).stream().filter(row -> row.length() > 0).forEach(all::add);
      all.addAll(horizon.inputRows(stages[t], t));
    }
    List<Row> terminal = horizon.terminalRows(terminalSet);
    for (int i = 0; i < terminal.size(); i++) {
      Row row = terminal.get(i);
      all.add(
          moving(
              row.within(INSIDE * row.lower(), INSIDE * row.upper()), terminalSet.normals.row(i)));
    }
    addSteady(spec.steadyLimits.states, 0, all);
    addSteady(spec.steadyLimits.inputs, spec.states, all);
    all.add(onTarget(new double[size], 1, 0.5 - SteadyState.MARGIN));
    double[] widening = new double[spec.inputs + 1];
    widening[spec.inputs] = -toGauge;
    Matrix moved = horizon.shape.times(toSteady);
    rows =
        new ConstraintRows(
            all, horizon.ellipsoid().with(moved.plus(-2, moved), widening).shrunk(INSIDE));
  }

  /** Each side says that its share of the bound is at most the gauge. */
  private void addSteady(Polytope set, int offset, List<Row> all) {
    for (int i = 0; i < set.rows(); i++) {
      for (double bound : new double[] {set.lower[i], set.upper[i]}) {
        double[] share = new double[size];
        System.arraycopy(set.normals.row(i), 0, share, offset, set.normals.columns());
        Vectors.scale(share, 1 / bound, size);
        if (Double.isFinite(bound)) {
          all.add(onTarget(share, -1, 0.5));
        }
      }
    }
  }

  private Row onTarget(double[] ofSteady, double ofGauge, double upper) {
    double[] target = Arrays.copyOf(ofSteady, size + 1);
    target[size] = ofGauge;
    double[] none = new double[size];
    return moving(new Row(none, target, new double[0], Double.NEGATIVE_INFINITY, upper), none);
  }

  /** Moving the target adds to its position what it takes from the deviation. */
  private Row moving(Row row, double[] ofDeviation) {
    double[] net = row.target().clone();
    Vectors.add(net, -1, ofDeviation, size);
    return row.with(moves, RowCollector.combine(net, toSteady))
        .with(moves + toSteady.columns(), net[size] * toGauge);
  }
}
