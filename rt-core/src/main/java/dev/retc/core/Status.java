package dev.retc.core;

/** What a decision is worth. Later releases may add constants. */
public enum Status {
  /** The plan is the optimum of the mixed-integer problem. */
  OPTIMAL,
  /** The plan keeps every constraint, but the search ended early; see {@link Decision#gap()}. */
  FEASIBLE,
  /**
   * There is no exact plan, so this one gives up the terminal set and, if it must, bends state
   * bounds.
   */
  RELAXED,
  /** No plan keeps the constraints. */
  INFEASIBLE,
  /** The search ended early, before it found a plan or proved that there is none. */
  UNKNOWN,
  /** An argument was null, of the wrong length, out of range, NaN or larger than 10¹⁰⁰. */
  INVALID;

  /** Returns whether the decision is the first step of a plan. */
  public boolean hasPlan() {
    return this == OPTIMAL || this == FEASIBLE || this == RELAXED;
  }
}
