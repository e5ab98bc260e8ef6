package dev.retc.core.internal.loop;

import dev.retc.core.internal.model.Specification;

/** The hard limits on an update, which hold exactly whatever a search or its rounding did. */
final class InputLimits {
  private final Specification spec;
  private final double[] change;

  InputLimits(Specification spec) {
    this.spec = spec;
    change = new double[spec.inputs];
  }

  /** Moves an update within the rate limits, and then within U, which wins if they conflict. */
  void clamp(double[] input, double[] held) {
    spec.limits.inputs.clamp(input);
    if (spec.limits.changes.rows() == 0) {
      return;
    }
    for (int q = 0; q < change.length; q++) {
      change[q] = input[q] - held[q];
    }
    double gauge = spec.limits.changes.gauge(change);
    if (gauge > 1) {
      // On the way from one point of U to another, so still in U.
      for (int q = 0; q < change.length; q++) {
        input[q] = held[q] + change[q] / gauge;
      }
      spec.limits.inputs.clamp(input);
    }
  }
}
