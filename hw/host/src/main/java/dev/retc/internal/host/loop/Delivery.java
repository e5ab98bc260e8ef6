package dev.retc.internal.host.loop;

import dev.retc.protocol.Sample;

/** Tells from the samples whether the updates take effect. Allocates nothing. */
final class Delivery {
  /** An update that arrives makes up for this many misses, so a merely lossy line goes on. */
  private static final int FORGIVEN = 3;

  private static final int MOST_MISSES = 24;

  /** A run may lose its only update or two by chance. */
  private static final int FEWEST_TO_JUDGE = 3;

  private final long[] awaited;
  private boolean awaiting;
  private int due;
  private int misses;
  private boolean anyArrived;

  Delivery(int outputs) {

    awaited = new long[outputs];
  }

  /** Notes the answer to a sample. One that repeats the held duties cannot be seen to arrive. */
  void sent(Sample answered, long[] duties) {
    due = answered.tick() + 1;
    awaiting = false;
    for (int q = 0; q < awaited.length; q++) {

      awaited[q] = duties[q];
      awaiting |= duties[q] != answered.duty(q);
    }
  }

  void see(Sample sample) {
    if (awaiting && sample.tick() == due) {
      boolean arrived = true;
      for (int q = 0; q < awaited.length; q++) {
        arrived &= sample.duty(q) == awaited[q];
      }
      misses = arrived ? Math.max(0, misses - FORGIVEN) : misses + 1;
      anyArrived |= arrived;
      awaiting = false;
    }
  }

  boolean keepsMissing() {
    return misses >= MOST_MISSES;
  }

  boolean neverArrived() {
    return !anyArrived && misses >= FEWEST_TO_JUDGE;
  }
}
