package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import java.util.Arrays;
import java.util.List;

/**
 * One horizon of the plant, in coordinates that make every schedule a least-distance problem.
 *
 * <p>Let K_t be the optimal gains when sending at every step, and write u_t = K_t x_t + G_t e_t
 * with G_t whitening the cost's curvature in u_t. The cost of any input sequence is then
 *
 * <pre>x' floor x + |e|².</pre>
 *
 * <p>Holding at step t is the linear equation u_t − u_{t−1} = 0 in e. The cost of a schedule is
 * thus a sum of squares with no subtraction, and the maps below are those of a stable closed loop
 * even where the plant is not.
 *
 * <p>In a move, the costs count from a steady state that the plan chooses. That choice is like one
 * more step before the first, which always sends, and whose input is θ less that of the aim.
 *
 * <p>With a preview, z is followed by the {@link Aim#future}, and the costs count from each step's
 * reference. That adds a feed-forward to u_t and leaves the maps of e as they are.
 */
public final class Prediction {
  /** What the costs count from: the aim, a steady state that the plan chooses, or a preview. */
  enum Kind {
    TO_AIM,
    MOVE,
    PREVIEW
  }

  /** The length of z, with the future if there is a preview. */
  public final int known;

  /** The length of e, and how many of its entries choose the steady state. They come first. */
  public final int moves;

  public final int lead;

  public final int inputs;

  public final Matrix floor;

  /** The stacked inputs are inputOfStart · z + inputOfMoves · e. */
  public final Matrix inputOfStart;

  public final Matrix inputOfMoves;

  /** The stacked changes u_t − u_{t−1}, likewise. C = changeOfMoves is lower triangular. */
  public final Matrix changeOfStart;

  public final Matrix changeOfMoves;

  /** C transposed. */
  public final Matrix columnsOfChange;

  /** For each row of C, 1 over its norm. */
  public final double[] changeScales;

  /** Also fills in the signals. */
  Prediction(Specification spec, int phase, Kind kind, Signals signals) {
    EveryStep control = new EveryStep(spec, phase, kind == Kind.PREVIEW);
    inputs = spec.inputs;
    known = spec.size + control.length();
    lead = kind != Kind.TO_AIM && spec.moves ? inputs : 0;
    moves = lead + control.gains.length * inputs;

    Matrix theta = new Matrix(inputs, known + moves);
    Matrix ofState =
        kind == Kind.MOVE ? chooseSteadyState(spec, control.toGo, theta) : control.toGo;
    if (kind == Kind.PREVIEW && lead > 0) {
      // This steady state is only for the terminal set.
      theta.put(0, known, spec.steadyWeight.scaled(spec.terminals.offsetWeight).whitening());
    }
    signals.known = known;
    signals.steady = spec.steadyStates.times(theta);
    simulate(spec, control, signals.steady.scaled(kind == Kind.MOVE ? 1 : 0), signals);
    floor = kind == Kind.PREVIEW ? costOfPreview(spec, phase, control, signals) : ofState;

    Matrix input = stacked(theta, signals.inputs);
    Matrix change = stacked(theta, signals.changes);
    inputOfStart = input.block(0, 0, moves, known);
    inputOfMoves = input.block(0, known, moves, moves);
    changeOfStart = change.block(0, 0, moves, known);
    changeOfMoves = change.block(0, known, moves, moves);
    columnsOfChange = changeOfMoves.transposed();
    changeScales = new double[moves];
    Arrays.setAll(
        changeScales,
        i -> 1 / Math.sqrt(Vectors.dot(changeOfMoves.row(i), changeOfMoves.row(i), moves)));
  }

  /** Runs the plant under u = K(x − s) + kf + Ge, around a steady state s. */
  private void simulate(Specification spec, EveryStep control, Matrix around, Signals signals) {
    int n = spec.states;
    int width = known + moves;
    Matrix steadyX = around.block(0, 0, n, width);
    Matrix steadyU = around.block(n, 0, inputs, width);
    Matrix z = new Matrix(spec.size, width).put(0, 0, Matrix.identity(spec.size));
    for (int t = 0; t < control.gains.length; t++) {
      Matrix x = z.block(0, 0, n, width);
      Matrix u =
          steadyU
              .plus(1, control.gains[t].times(x.plus(-1, steadyX)))
              .plus(1, widened(spec, control.feedforwards[t]))
              .put(0, known + row(t), control.whitenings[t]);
      signals.states.add(x);
      signals.inputs.add(u);
      signals.changes.add(u.plus(-1, z.block(n, 0, inputs, width)));
      z = spec.heldStep.times(x.above(u)).plus(1, widened(spec, control.drift(t)));
    }
    signals.end = z;
  }

  /** Turns a map of the future into one of (z, e). */
  private Matrix widened(Specification spec, Matrix ofFuture) {
    return new Matrix(ofFuture.rows(), known + moves).put(0, spec.size, ofFuture);
  }

  private Matrix stacked(Matrix theta, List<Matrix> steps) {
    Matrix all = new Matrix(moves, known + moves).put(0, 0, theta.block(0, 0, lead, known + moves));
    for (int t = 0; t < steps.size(); t++) {
      all.put(row(t), 0, steps.get(t));
    }
    return all;
  }

  /** The cost at e = 0, summed over the steps, so that nothing large is subtracted. */
  private Matrix costOfPreview(Specification spec, int phase, EveryStep control, Signals signals) {
    Matrix cost =
        spec.terminals.costs.get(phase).congruence(signals.end.block(0, 0, spec.size, known));
    for (int t = 0; t < signals.states.size(); t++) {
      Matrix stage = signals.states.get(t).above(signals.inputs.get(t));
      Matrix miss = stage.plus(-1, widened(spec, control.reference(t)));
      cost = cost.plus(1, spec.stageWeight.congruence(miss.block(0, 0, spec.size, known)));
    }
    return cost;
  }

  /** Minimises |x − Sθ|²_toGo + |θ|²_T. Writes θ as a map of (z, e), and returns the floor. */
  private static Matrix chooseSteadyState(Specification spec, Matrix toGo, Matrix theta) {
    // In the coordinates φ, with θ = unit · φ, T is a multiple of I.
    Matrix unit = spec.steadyWeight.whitening();
    Matrix offset = Matrix.identity(spec.inputs).scaled(spec.terminals.offsetWeight);
    Matrix s = spec.steadyStates.block(0, 0, spec.states, spec.inputs).times(unit);
    Matrix g = offset.plus(1, toGo.congruence(s)).whitening();
    Matrix gain = g.times(g.transposed().times(s.transposed().times(toGo)));
    theta.put(0, 0, unit.times(gain)).put(0, spec.size, unit.times(g));
    Matrix deviation = Matrix.identity(spec.states).plus(-1, s.times(gain));
    return toGo.congruence(deviation).plus(1, offset.congruence(gain));
  }

  /** The first entry of e, and the first row of the stacked signals, that belong to step t. */
  public int row(int t) {
    return lead + t * inputs;
  }

  /** The step that a row belongs to. */
  public int step(int row) {
    return (row - lead) / inputs;
  }

  /** Whether a schedule holds the input of this row. */
  public boolean holds(boolean[] sends, int row) {
    return row >= lead && !sends[(row - lead) / inputs];
  }

  /** The most rows that a schedule of the tree does not hold. */
  public int mostFree(Subtree root) {
    return lead + root.mostSends * inputs;
  }
}
