package dev.retc.core.internal.search;

import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.tables.Phase;

/** All that a decision starts from. The closed loop sets it, and all later stages only read it. */
public final class InitialCondition {
  /** z = (x, w) as a deviation from the target. */
  public final double[] z;

  /** w itself. */
  public final double[] held;

  public final SteadyState target;
  public final KeepAlive keepAlive = new KeepAlive();

  /** x itself. */
  public final double[] state;

  private Phase phase;
  private long tokens;

  public InitialCondition(Specification spec, SteadyState target, Phase first) {
    this.target = target;
    z = new double[spec.size];
    held = new double[spec.inputs];
    state = new double[spec.states];
    phase = first;
  }

  public void set(Phase newPhase, long level, double[] x, double[] w) {
    phase = newPhase;
    tokens = level;
    System.arraycopy(x, 0, state, 0, state.length);
    System.arraycopy(w, 0, held, 0, held.length);
    recentre();
  }

  /** Counts z from the target as it is now. */
  public void recentre() {
    for (int i = 0; i < z.length; i++) {
      z[i] = (i < state.length ? state[i] : held[i - state.length]) - target.z[i];
    }
  }

  public Phase phase() {
    return phase;
  }

  public long tokens() {
    return tokens;
  }
}
