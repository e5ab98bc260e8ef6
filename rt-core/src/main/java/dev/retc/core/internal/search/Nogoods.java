package dev.retc.core.internal.search;

import java.util.Arrays;

/**
 * Sets of holds that are known to cost much, whatever else a schedule does. With an input at its
 * limit, hundreds of prefixes cost the plant the same and differ only in their noise term or price.
 * Without these, each would find out for itself which later update it cannot do without.
 *
 * <p>A set has bit i for a hold i steps before its last.
 */
final class Nogoods {
  /** The newest so many are kept for each last step. */
  private static final int KEPT = 16;

  /** A walk may look for this many, and for one more whenever one rules out a subtree. */
  private static final int FIRST_CREDIT = 3;

  private final long[][] sets;
  private final double[][] bounds;
  private final int[] counts;
  private int credit;

  Nogoods(int steps) {
    sets = new long[steps][KEPT];
    bounds = new double[steps][KEPT];
    counts = new int[steps];
  }

  void clear() {
    Arrays.fill(counts, 0);
    credit = FIRST_CREDIT;
  }

  /** Returns whether a look for another is likely to pay, and charges for it. */
  boolean mayLook() {
    boolean may = credit > 0;
    credit -= may ? 1 : 0;
    return may;
  }

  /** Notes that |e|² is at least {@code bound} with these holds. */
  void add(int lastStep, long holds, double bound) {
    int place = counts[lastStep]++ % KEPT;
    sets[lastStep][place] = holds;
    bounds[lastStep][place] = bound;
  }

  /** Returns whether these holds are known to lift |e|² to the ceiling. */
  boolean ruleOut(int lastStep, long holds, double ceiling) {
    for (int i = Math.min(KEPT, counts[lastStep]) - 1; i >= 0; i--) {
      if ((sets[lastStep][i] & ~holds) == 0 && bounds[lastStep][i] >= ceiling) {
        credit++;
        return true;
      }
    }
    return false;
  }
}
