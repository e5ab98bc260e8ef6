package dev.retc.internal.host.loop;

import dev.retc.protocol.Sample;

/** Tells from the samples whether the updates take effect. Allocates nothing. */
final class Delivery {
  /** An update that arrives makes up for this many misses, so a merely lossy line goes on. */
  private static final int FORGIVEN = 3;

  private static final int MOST_MISSES = 24;

  /** A run may lose its only update or two by chance. */
  private static final int FEWEST_TO_JUDGE = 3;

  /** The updates that a sample could tell of, and those of them that had not arrived. */
  long checked;

  long lost;

  /** A ring of the updates under way, each with the tick whose sample shows it. */
  private final long[][] awaited;

  private final int[] due;
  private final boolean[] awaiting;

  /** The duties of the last sample. */
  private final long[] before;

  private int misses;

  Delivery(int outputs, int delay) {
    awaited = new long[delay + 1][outputs];
    due = new int[awaited.length];
    awaiting = new boolean[awaited.length];
    before = new long[outputs];
  }

  void sent(int shownAt, long[] duties) {
    int at = Math.floorMod(shownAt, due.length);
    due[at] = shownAt;
    awaiting[at] = true;
    System.arraycopy(duties, 0, awaited[at], 0, duties.length);
  }

  /** An update that repeats the duties before it cannot be seen to arrive. */
  void see(Sample sample) {
    int at = Math.floorMod(sample.tick(), due.length);
    boolean visible = false;
    boolean arrived = true;
    for (int q = 0; q < before.length; q++) {
      visible |= awaited[at][q] != before[q];
      arrived &= awaited[at][q] == sample.duty(q);
      before[q] = sample.duty(q);
    }
    if (awaiting[at] && due[at] == sample.tick() && visible) {
      checked++;
      lost += arrived ? 0 : 1;
      misses = arrived ? Math.max(0, misses - FORGIVEN) : misses + 1;
    }
    awaiting[at] = false;
  }

  boolean keepsMissing() {
    return misses >= MOST_MISSES;
  }

  boolean neverArrived() {
    return lost == checked && lost >= FEWEST_TO_JUDGE;
  }
}
