package dev.retc.core.internal.qp;

/**
 * Counts a decision's work and stops it at the limit. One unit is one row of one node in the
 * schedule tree; larger steps are charged by their size, so that a unit takes about equally long
 * everywhere. The count depends on the arithmetic alone, never on a clock.
 */
public final class WorkCounter {
  private long limit;
  private long used;
  private boolean exhausted;

  public void start(long newLimit) {
    limit = newLimit;
    used = 0;
    exhausted = false;
  }

  /** Changes the limit in mid-search. What is spent beyond it stays spent. */
  public void limitTo(long newLimit) {
    limit = exhausted ? used : Math.max(used, newLimit);
  }

  /** Pays for a step before it is taken. Once one is refused, all later ones are. */
  public boolean spend(int units) {
    if (used + units > limit) {
      exhausted = true;
      limit = used;
      return false;
    }
    used += units;
    return true;
  }

  public long used() {
    return used;
  }

  public boolean exhausted() {
    return exhausted;
  }
}
