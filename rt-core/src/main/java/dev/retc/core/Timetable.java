package dev.retc.core;

/**
 * Which problem is solved at which step: all that the schedule trees depend on.
 *
 * @param variant 1 for a cyclic horizon, 2 for cyclic terminal ingredients
 * @param horizon the longest horizon
 * @param bucketWeight σ
 */
record Timetable(TokenBucket bucket, int variant, int horizon, double bucketWeight) {
  static final int LONGEST_BASE_PERIOD = 1000;

  Timetable {
    long period = bucket.basePeriod();
    if ((variant != 1 && variant != 2)
        || period > LONGEST_BASE_PERIOD
        || horizon < (variant == 1 ? period : 1)) {
      throw Refusals.timetable(bucket, variant, horizon);
    }
  }

  /** M: step k is in phase k mod M. */
  int phases() {
    return (int) bucket.basePeriod();
  }

  int shortestHorizon() {
    return variant == 1 ? phases() : 1;
  }

  Timetable withHorizon(int other) {
    return new Timetable(bucket, variant, other, bucketWeight);
  }

  /** The horizon N in the given phase. */
  int steps(int phase) {
    return variant == 1 ? horizon - phase : horizon;
  }

  /** The index j of the terminal cost and set in the given phase. */
  int terminalIndex(int phase) {
    return variant == 1 ? 0 : phase;
  }

  long terminalLevel(int phase) {
    return bucket.terminalLevel(terminalIndex(phase));
  }

  /** Returns σ(b² − β²) for a plan that ends on level β. */
  double bucketCost(long level) {
    return bucketWeight * (bucket.size() - level) * (double) (bucket.size() + level);
  }
}
