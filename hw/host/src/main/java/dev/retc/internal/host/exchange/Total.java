package dev.retc.internal.host.exchange;

/** What the loop counts. The names, in lower case, are the keys of the JSON summary. */
public enum Total {
  STEPS,
  TRANSMISSIONS,
  /** Steps left undecided because a newer sample was already waiting. */
  SKIPPED_STEPS,
  LATE_UPDATES,
  REFUSED_UPDATES,
  EXPIRED_UPDATES,
  LOST_SAMPLES,
  /** The updates of which a sample shows whether they took effect, and those that did not. */
  CHECKED_UPDATES,
  LOST_UPDATES,
  /** In either direction, like the next. */
  DAMAGED_FRAMES,
  REPEATED_FRAMES,
  /** Decisions whose search met its limit on work or time. */
  CUT_SHORT,
  /** Rows that found the ring full. */
  LOST_ROWS,
  ALLOCATED_BYTES,
  COLLECTIONS,
  /** By all threads of the loop's JVM. */
  HEAP_GROWTH_BYTES
}
