package dev.retc.core.internal.loop;

import dev.retc.core.internal.qp.Deadline;
import dev.retc.core.internal.search.Search;
import java.util.function.LongSupplier;

/** The work and the time that one decision may take, which its searches share. */
final class Budget {
  /** Stands for no limit of either kind. */
  static final long NONE = Long.MAX_VALUE;

  /** Holds for the search in hand. */
  final Deadline deadline;

  private long limit;
  private boolean timed;
  private long end;
  private long spent;
  private boolean cutShort;

  Budget(LongSupplier clock) {
    deadline = new Deadline(clock);
  }

  /** Starts a decision that may take so many units, and so many nanoseconds from now. */
  void start(long units, long nanos) {
    limit = units;
    timed = nanos < NONE;
    end = timed ? deadline.now() + nanos : 0;
    spent = 0;
    cutShort = false;
    deadline.clear();
  }

  boolean isLimited() {
    return limit < NONE || timed;
  }

  /** Gives the next search all that is left: sets its deadline, and returns its units. */
  long grantRest() {
    if (timed) {
      deadline.setTo(end);
    }
    return Math.max(0, limit - spent);
  }

  /** The same with half of each, for a search that others may have to follow. */
  long grantHalf() {
    if (timed) {
      deadline.setTo(end - Math.max(0, end - deadline.now()) / 2);
    }
    return Math.max(0, limit - spent) / 2;
  }

  /** Pays for the search that has just run. */
  void charge(Search search) {
    spent += search.work();
    cutShort |= search.wasCutShort();
  }

  long spent() {
    return spent;
  }

  boolean wasCutShort() {
    return cutShort;
  }
}
