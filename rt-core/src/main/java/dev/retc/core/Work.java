package dev.retc.core;

/**
 * Counts a decision's work and stops it at the limit. One unit is one row of one node in the
 * schedule tree; larger steps are charged by their size, so that a unit takes about equally long
 * everywhere. The count depends on the arithmetic alone, never on a clock.
 */
final class Work {
  private long limit;
  private long used;
  private boolean exhausted;

  void start(long newLimit) {
    limit = newLimit;
    used = 0;
    exhausted = false;
  }

  /** Pays for a step before it is taken. Once one is refused, all later ones are. */
  boolean spend(int units) {
    if (used + units > limit) {
      exhausted = true;
      limit = used;
      return false;
    }
    used += units;
    return true;
  }

  long used() {
    return used;
  }

  boolean exhausted() {
    return exhausted;
  }
}
