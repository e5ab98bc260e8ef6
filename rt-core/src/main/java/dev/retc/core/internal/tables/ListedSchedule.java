package dev.retc.core.internal.tables;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Levels;
import dev.retc.core.internal.model.Timetable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** One schedule of a tree, with the bucket levels at which it is worth trying. */
public final class ListedSchedule {
  /** The memory that one takes in a table, besides a byte for each step. */
  static final int BYTES = 84;

  public final boolean[] sends;
  final int updates;

  /** The least level that pays for it. */
  public final long admittedFrom;

  /**
   * The least level that has room for one more transmission, which is never worse unless it has a
   * price.
   */
  public final long dominatedFrom;

  /** Where it leaves a bucket that starts full. */
  private final long endOfFull;

  private final long gain;

  private ListedSchedule(boolean[] sends, Timetable timetable, long terminalLevel) {
    this.sends = sends;
    TokenBucket bucket = timetable.bucket();
    int steps = sends.length;
    long[] full = new long[steps + 1];
    long[] gained = new long[steps + 1];
    full[0] = bucket.size();
    int count = 0;
    for (int t = 0; t < steps; t++) {
      count += sends[t] ? 1 : 0;
      full[t + 1] = bucket.next(full[t], sends[t]);
      gained[t + 1] = (t + 1) * bucket.rate() - count * bucket.cost();
    }
    endOfFull = full[steps];
    gain = gained[steps];
    updates = count;

    // Backwards: the level that the rest needs to end legally, and to end no worse.
    long legal = terminalLevel;
    long noWorse = timetable.bucketWeight() > 0 ? endOfFull : terminalLevel;
    long dominated = Long.MAX_VALUE;
    for (int t = steps - 1; t >= 0; t--) {
      long withExtra = Levels.needed(bucket, noWorse, true);
      if (!sends[t] && withExtra <= full[t]) {
        dominated = Math.min(dominated, withExtra - gained[t]);
      }
      legal = Levels.needed(bucket, legal, sends[t]);
      noWorse = Levels.needed(bucket, noWorse, sends[t]);
    }
    admittedFrom = legal;
    dominatedFrom = timetable.sendCost() > 0 ? Long.MAX_VALUE : dominated;
  }

  /** Lists a tree's schedules so that those still worth trying at any level come last. */
  public static ListedSchedule[] all(Subtree root, Timetable timetable, int phase) {
    List<boolean[]> schedules = new ArrayList<>();
    root.forEach(sends -> schedules.add(sends.clone()));
    return schedules.stream()
        .map(sends -> new ListedSchedule(sends, timetable, timetable.terminalLevel(phase)))
        .sorted(
            Comparator.<ListedSchedule>comparingLong(schedule -> schedule.dominatedFrom)
                .thenComparingLong(schedule -> schedule.admittedFrom))
        .toArray(ListedSchedule[]::new);
  }

  public long finalLevel(long tokens) {
    return Math.min(endOfFull, tokens + gain);
  }
}
