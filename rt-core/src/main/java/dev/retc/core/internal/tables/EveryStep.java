package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;

/**
 * The optimal controller over one horizon if it may send at every step and has no constraints: u_t
 * = K_t x_t + k_t f. The vector f is an {@link Aim#future}, and empty without a preview.
 */
final class EveryStep {
  /** K_t, k_t, and the G_t that whitens the cost's curvature in u_t. */
  final Matrix[] gains;

  final Matrix[] feedforwards;
  final Matrix[] whitenings;

  /** The cost from the start is x'Px if f = 0. */
  final Matrix toGo;

  private final Specification spec;
  private final int length;

  EveryStep(Specification spec, int phase, boolean foresees) {
    this.spec = spec;
    int steps = spec.timetable.steps(phase);
    int n = spec.states;
    int m = spec.inputs;
    length = foresees ? steps * spec.foreseen : 0;
    gains = new Matrix[steps];
    feedforwards = new Matrix[steps];
    whitenings = new Matrix[steps];
    // The cost from step t on is z'Pz + 2z'pf, and a part that no input changes.
    Matrix square = spec.terminals.costs.get(phase);
    Matrix linear = new Matrix(spec.size, length);
    for (int t = steps - 1; t >= 0; t--) {
      // S = W + H'PH and s = H'(P · drift + p) − W · reference are the same before u is chosen.
      Matrix s = spec.stageWeight.plus(1, square.congruence(spec.heldStep));
      Matrix slope =
          spec.heldStep
              .transposed()
              .times(square.times(drift(t)).plus(1, linear))
              .plus(-1, spec.stageWeight.times(reference(t)));
      Matrix g = s.block(n, n, m, m).whitening();
      whitenings[t] = g;
      gains[t] = g.times(g.transposed().times(s.block(n, 0, m, n))).scaled(-1);
      feedforwards[t] = g.times(g.transposed().times(slope.block(n, 0, m, length))).scaled(-1);
      Matrix closed = Matrix.identity(n).above(gains[t]);
      square = new Matrix(spec.size, spec.size).put(0, 0, s.congruence(closed));
      linear = new Matrix(spec.size, length).put(0, 0, closed.transposed().times(slope));
    }
    toGo = square.block(0, 0, n, n);
  }

  /** The length of f. */
  int length() {
    return length;
  }

  /** The (x, u) that the cost of step t counts from, as a map of f. */
  Matrix reference(int t) {
    return ofStep(t, 0, spec.steadyStates)
        .plus(1, ofStep(t, spec.inputs, spec.disturbances.steady));
  }

  /** What the disturbances of step t add to the next z, likewise. */
  Matrix drift(int t) {
    return ofStep(t, spec.inputs, spec.disturbances.effect);
  }

  private Matrix ofStep(int t, int entry, Matrix map) {
    Matrix ofFuture = new Matrix(spec.size, length);
    return length == 0 ? ofFuture : ofFuture.put(0, t * spec.foreseen + entry, map);
  }
}
