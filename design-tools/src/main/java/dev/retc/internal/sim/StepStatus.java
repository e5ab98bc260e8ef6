package dev.retc.internal.sim;

import dev.retc.core.Status;
import java.util.Locale;

/**
 * What decided a step of a trace: a plan with its {@link Status}, nothing, or a baseline's rule.
 */
public enum StepStatus {
  OPTIMAL,
  FEASIBLE,
  RELAXED,
  INFEASIBLE,
  UNKNOWN,
  INVALID,
  SKIPPED,
  PERIODIC,
  EVENT,
  GATED,
  /** A step of an open-loop experiment. */
  RECORDED;

  public static StepStatus of(Status status) {
    return valueOf(status.name());
  }

  boolean isBaseline() {
    return this == PERIODIC || this == EVENT || this == GATED || this == RECORDED;
  }

  /** As traces and summaries print it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
