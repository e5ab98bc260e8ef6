package dev.retc.core.internal.model;

import dev.retc.core.TokenBucket;

/**
 * Which problem is solved at which step: all that the schedule trees depend on.
 *
 * @param variant 1 for a cyclic horizon, 2 for cyclic terminal ingredients
 * @param horizon the longest horizon
 * @param bucketWeight σ
 * @param sendCost the price of one update
 * @param periodic whether only the steps with k mod M = 0 may send
 */
public record Timetable(
    TokenBucket bucket,
    int variant,
    int horizon,
    double bucketWeight,
    double sendCost,
    boolean periodic) {
  public static final int LONGEST_BASE_PERIOD = 1000;

  /** Bounds the depth of the recursion that builds the tables. */
  public static final int LONGEST_HORIZON = 250;

  /** The most steps from a measurement until its update takes effect. */
  public static final int LONGEST_DELAY = 16;

  public Timetable {
    long period = bucket.basePeriod();
    if ((variant != 1 && variant != 2)
        || period > LONGEST_BASE_PERIOD
        || horizon < (variant == 1 ? period : 1)) {
      throw Errors.timetable(bucket, variant, horizon);
    }
  }

  /** M: step k is in phase k mod M. */
  public int phases() {
    return (int) bucket.basePeriod();
  }

  public int shortestHorizon() {
    return variant == 1 ? phases() : 1;
  }

  public Timetable withHorizon(int other) {
    return new Timetable(bucket, variant, other, bucketWeight, sendCost, periodic);
  }

  /** The horizon N in the given phase. */
  public int steps(int phase) {
    return variant == 1 ? horizon - phase : horizon;
  }

  /** The index j of the terminal cost and set in the given phase. */
  public int terminalIndex(int phase) {
    return variant == 1 ? 0 : phase;
  }

  /** The level from which the periodic controller can take over at the end of the horizon. */
  public long terminalLevel(int phase) {
    int j = terminalIndex(phase);
    return j == 0 ? bucket.cost() - bucket.rate() : (j - 1) * bucket.rate();
  }
}
