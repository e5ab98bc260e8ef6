package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Polytope;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.model.TerminalSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The constraints of a plan that chooses its own steady state s, and their softened form for
 * recovery. After the moves come further variables: the tail's v, the gauge of s, and slacks. The
 * first slack widens the terminal set, and each of the others one bound on the state.
 *
 * <p>An unstable plant keeps a <i>reserve</i>: after its first M steps, a plan uses only a share of
 * the room that s leaves of the input limits and of the terminal set. The first slack gives way
 * where it cannot.
 */
public final class MoveRows {
  /** The index of the terminal set's slack among the slacks. */
  public static final int TERMINAL = 0;

  /** Beyond this many bounds, some share a slack. */
  static final int MOST_SLACKS = 256;

  private static final double USABLE_SHARE = 0.9;

  /**
   * Doubling a bound costs this many times what moving a typical signal to its bound does: so much
   * that the plant's cost hardly counts beside it, and no more, which would cost digits.
   */
  private static final double STIFFNESS = 1e8;

  /** The same for the terminal set in recovery, which takes longer to return if that is stiff. */
  private static final double TERMINAL_STIFFNESS = 5;

  /** The same for the gauge, which has a price only because every variable must. */
  private static final double GAUGE_STIFFNESS = 1e-4;

  private final Specification spec;
  private final Signals signals;
  private final TerminalSet terminal;
  private final int gauge;
  private final int firstSlack;

  /** What one unit of its variable adds to the gauge, and what one of a slack adds to its share. */
  private final double gaugeUnit;

  private final double slackUnit;
  private final double terminalUnit;
  private final double usable;

  MoveRows(Specification spec, Signals signals, TerminalSet terminal, double typicalCost) {
    this.spec = spec;
    this.signals = signals;
    this.terminal = terminal;
    gauge = signals.moves() + spec.terminals.tail.length();
    firstSlack = gauge + 1;
    gaugeUnit = 1 / Math.sqrt(GAUGE_STIFFNESS * typicalCost);
    slackUnit = 1 / Math.sqrt(STIFFNESS * typicalCost);
    terminalUnit = 1 / Math.sqrt(TERMINAL_STIFFNESS * typicalCost);
    usable = spec.unstable ? USABLE_SHARE : 1;
  }

  /** The constraints of a move. It has the first slack alone. */
  ConstraintRows hard(StageSets[] stages) {
    List<Row> rows = signals.stageRows(stages);
    addSteadyState(rows);
    int early = rows.size();
    rows.addAll(signals.terminalRows(terminal.polytope, endVector(1)));
    if (spec.unstable) {
      // The stiff slack costs digits, so it waits until a plan is known to exist.
      early = rows.size();
      addWidened(stages, rows, slackUnit);
    }
    return new ConstraintRows(rows, early, ellipsoid(endVector(1), 1, 0));
  }

  /**
   * The constraints for recovery. Input and rate limits stay hard. With stability first, one slack
   * widens all else. A widened terminal set is still invariant, so the next step needs no more.
   */
  ConstraintRows softened() {
    StageSets[] stages = new StageSets[signals.states.size()];
    Arrays.fill(stages, spec.limits);
    List<Row> rows = new ArrayList<>();
    int slacks = 1;
    for (int t = 0; t < stages.length; t++) {
      int bound = 0;
      for (Row row : signals.stateRows(stages[t], t)) {
        for (Row side : row.sides()) {
          int slack = spec.stabilityFirst ? TERMINAL : TERMINAL + 1 + bound++ % MOST_SLACKS;
          slacks = Math.max(slacks, slack + 1);
          double unit = slack == TERMINAL ? terminalUnit : slackUnit;
          // What no input reaches cannot be helped, and must not excuse later steps.
          if (row.length() > 0) {
            rows.add(side.widenedBy(firstSlack + slack, unit));
          }
        }
      }
      rows.addAll(signals.inputRows(stages[t], signals.inputs.get(t), signals.changes.get(t)));
    }
    addSteadyState(rows);
    int early = rows.size();
    addWidened(stages, rows, terminalUnit);
    return new ConstraintRows(rows, early, ellipsoid(endVector(usable), slacks, terminalUnit));
  }

  /** Adds the rows that the first slack widens: the terminal set, and any reserve. */
  private void addWidened(StageSets[] stages, List<Row> rows, double unit) {
    List<Row> plain = signals.terminalRows(terminal.polytope, endVector(usable));
    Matrix steadyInput = signals.steady.block(spec.states, 0, spec.inputs, signals.end.columns());
    for (int t = spec.timetable.phases(); spec.unstable && t < stages.length; t++) {
      Matrix input = steadyInput.plus(1 / usable, signals.inputs.get(t).plus(-1, steadyInput));
      plain.addAll(signals.inputRows(stages[t], input, signals.changes.get(t).scaled(1 / usable)));
    }
    plain.stream()
        .flatMap(row -> row.sides().stream())
        .forEach(side -> rows.add(side.widenedBy(firstSlack + TERMINAL, unit)));
  }

  /** No bound has more than the gauge of it taken by s, and the gauge leaves the margin free. */
  private void addSteadyState(List<Row> rows) {
    addShares(spec.steadyLimits.states, 0, rows);
    addShares(spec.steadyLimits.inputs, spec.states, rows);
    double[] ofGauge = new double[spec.size + 1];
    ofGauge[spec.size] = 1;
    rows.add(Row.on(position(), signals.known, ofGauge, ofGauge).atMost(0.5 - SteadyState.MARGIN));
  }

  private void addShares(Polytope set, int offset, List<Row> rows) {
    Matrix position = position();
    for (int i = 0; i < set.rows(); i++) {
      for (double bound : new double[] {set.lower[i], set.upper[i]}) {
        double[] excess = new double[spec.size + 1];
        System.arraycopy(set.normals.row(i), 0, excess, offset, set.normals.columns());
        Vectors.scale(excess, 1 / bound, spec.size);
        excess[spec.size] = -1;
        if (Double.isFinite(bound)) {
          rows.add(Row.on(position, signals.known, excess, excess).atMost(0.5));
        }
      }
    }
  }

  /** The position of s less the aim's, as a map of z and of all variables but the slacks. */
  private Matrix position() {
    Matrix position =
        new Matrix(spec.size + 1, signals.known + firstSlack).put(0, 0, signals.steady);
    position.row(spec.size)[signals.known + gauge] = gaugeUnit;
    return position;
  }

  /** The end vector likewise, as seen by a set of which a plan may use this share. */
  private Matrix endVector(double share) {
    Matrix tail = Matrix.identity(spec.terminals.tail.length());
    return new Matrix(spec.terminals.endLength, signals.known + firstSlack)
        .put(0, 0, signals.end.plus(-1, signals.steady).scaled(1 / share))
        .put(spec.size, 0, position())
        .put(spec.terminals.tailOffset, signals.end.columns(), tail.scaled(1 / share));
  }

  /** Its radius shrinks with the gauge, and grows by {@code widening} with the first slack. */
  private EllipsoidRows ellipsoid(Matrix endVector, int slacks, double widening) {
    double[] radius = new double[firstSlack + slacks];
    radius[gauge] = -gaugeUnit;
    radius[firstSlack + TERMINAL] = widening;
    Matrix vector = terminal.ellipsoid.times(endVector);
    return new EllipsoidRows(
        new Matrix(vector.rows(), signals.known + radius.length).put(0, 0, vector), radius);
  }
}
