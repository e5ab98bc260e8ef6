package dev.retc.core.internal.qp;

/**
 * Counts a search's work and stops it at the limit, or at a deadline. One unit is one row of one
 * node in the schedule tree; larger steps are charged by their size, so that a unit takes about
 * equally long everywhere. The count depends on the arithmetic alone, never on a clock.
 */
public final class WorkCounter {
  /** A few microseconds, beside which reading the clock costs a percent. */
  public static final int UNITS_BETWEEN_READINGS = 128;

  private final Deadline deadline;
  private long limit;

  /** Up to here, neither the limit nor the clock needs a look. */
  private long unchecked;

  private long used;
  private boolean exhausted;

  public WorkCounter() {
    this(new Deadline(System::nanoTime));
  }

  public WorkCounter(Deadline deadline) {
    this.deadline = deadline;
  }

  /** Starts from 0, with no limit and no heed to the deadline. */
  public void start() {
    limit = Long.MAX_VALUE;
    unchecked = Long.MAX_VALUE;
    used = 0;
    exhausted = false;
  }

  /** Sets the limit, and heeds the deadline from now on. What is spent beyond it stays spent. */
  public void limitTo(long newLimit) {
    limit = newLimit;
    unchecked = exhausted || deadline.isSet() ? -1 : limit;
  }

  /** Pays for a step before it is taken. Once one is refused, all later ones are. */
  public boolean spend(int units) {
    if (used + units > unchecked && !mayGoOn(used + units)) {
      return false;
    }
    used += units;
    return true;
  }

  private boolean mayGoOn(long total) {
    exhausted = exhausted || total > limit || deadline.hasPassed();
    unchecked = exhausted ? -1 : Math.min(limit, used + UNITS_BETWEEN_READINGS);
    return !exhausted;
  }

  public long used() {
    return used;
  }

  public boolean exhausted() {
    return exhausted;
  }
}
