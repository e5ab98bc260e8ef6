package dev.retc.core;

import org.jspecify.annotations.Nullable;

/** All that a decision starts from. Reused for the next. */
final class Situation {
  /** Stands for no limit on the number of holds in a row. */
  static final int ENDLESS = Integer.MAX_VALUE / 2;

  /** z = (x, w) as a deviation from the target. */
  final double[] z;

  /** w itself. */
  final double[] held;

  final Target target;
  Phase phase;
  long tokens;

  /** The holds allowed from now on before a transmission is due, and after any transmission. */
  int patience = ENDLESS;

  int fullPatience = ENDLESS;

  /** What is left of the last plan, if there was one. */
  @Nullable Plan earlier;

  long workLimit;
  boolean mayRecover;

  Situation(Specification spec, Target target, Phase first) {
    this.target = target;
    z = new double[spec.size()];
    held = new double[spec.inputs];
    phase = first;
  }

  void setState(double[] x, double[] w) {
    for (int i = 0; i < z.length; i++) {
      z[i] = (i < x.length ? x[i] : w[i - x.length]) - target.z[i];
    }
    System.arraycopy(w, 0, held, 0, held.length);
  }

  /** Returns the patience left after a step. */
  int after(int left, boolean send) {
    return send ? fullPatience : left - 1;
  }

  /** Returns whether a schedule keeps the actuator alive until the periodic controller sends. */
  boolean keepsAlive(boolean[] sends) {
    int left = patience;
    for (int t = 0; t < phase.steps && left >= 0 && fullPatience != ENDLESS; t++) {
      left = after(left, sends[t]);
    }
    return left >= phase.holdsAfterEnd;
  }

  /** Returns whether step t, which has {@code left} patience, can do without its transmission. */
  boolean maySkip(boolean[] sends, int t, int left) {
    int next = t + 1;
    while (next < phase.steps && !sends[next]) {
      next++;
    }
    return next - t + (next == phase.steps ? phase.holdsAfterEnd : 0) <= left;
  }
}
