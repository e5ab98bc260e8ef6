package dev.retc.core;

/** When a closed loop may soften the state and terminal constraints to go on without a solution. */
public enum Recovery {
  /** Never: such a step has no plan, and goes to the safe input. */
  NEVER,
  /**
   * Once a step has had a plan. An infeasible start is refused, unless the plant is stable and has
   * no state constraints. This is the default.
   */
  AFTER_START,
  /** From an infeasible start as well. */
  ALWAYS
}
