package dev.retc.core.internal.qp;

import java.util.function.LongSupplier;

/** The moment by which a search must stop, if there is one. */
public final class Deadline {
  private final LongSupplier clock;
  private boolean set;
  private long nanos;

  /** Takes a clock like {@link System#nanoTime}, which is read only while a moment is set. */
  public Deadline(LongSupplier clock) {
    this.clock = clock;
  }

  public long now() {
    return clock.getAsLong();
  }

  public void setTo(long moment) {
    set = true;
    nanos = moment;
  }

  public void clear() {
    set = false;
  }

  boolean isSet() {
    return set;
  }

  boolean hasPassed() {
    return set && now() - nanos >= 0;
  }
}
