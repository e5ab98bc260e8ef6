package dev.retc.core;

/**
 * A {@link Situation} as the search sees it: scaled, and with its free cost. Reused for the next.
 */
final class Question {
  /**
   * A smaller state is scaled up to this size by a power of two, which is exact. The constraints
   * are as irrelevant there as before, and its squares are far from the subnormal numbers.
   */
  private static final int SMALLEST_EXPONENT = -150;

  /** After scaling, a smaller entry is taken as 0. */
  private static final double NEGLIGIBLE = 0x1p-300;

  /** A scaled σ above this already outweighs every cost of the plant. */
  private static final double LARGEST_REWARD = 1e100;

  final Situation situation;
  final TokenBucket bucket;
  final int mostVariables;

  /** The state, scaled and padded for {@link Columns}. */
  final double[] z;

  /** C_z z: the input's changes if e were 0. */
  final double[] drift;

  Phase phase;

  /** The phase's hard or soft constraints. */
  ConstraintRows rows;

  long tokens;

  /** The factor from z back to the situation's. */
  double unscale;

  /** The cost of sending at every step without constraints. The search counts from there. */
  double floor;

  /** σ, scaled like the cost. */
  double reward;

  /** The level that never sending ends on. */
  long highestLevel;

  private final double bucketWeight;

  /** The situation must be in the phase with the longest horizon. */
  Question(Specification spec, Situation situation) {
    this.situation = situation;
    bucket = spec.timetable.bucket();
    bucketWeight = spec.timetable.bucketWeight();
    phase = situation.phase;
    rows = phase.rows;
    mostVariables = phase.softRows.variables;
    z = new double[Columns.padded(spec.size())];
    drift = new double[phase.prediction.moves];
  }

  /** Takes the situation as it is now, with hard constraints. */
  void pose() {
    phase = situation.phase;
    rows = phase.rows;
    tokens = situation.tokens;
    double largest = 0;
    for (double entry : situation.z) {
      largest = Math.abs(entry) > largest ? Math.abs(entry) : largest;
    }
    int shift = Math.max(0, SMALLEST_EXPONENT - Math.getExponent(largest));
    double scale = shift == 0 ? 1 : Math.scalb(1.0, shift);
    for (int i = 0; i < situation.z.length; i++) {
      double entry = scale * situation.z[i];
      z[i] = Math.abs(entry) < NEGLIGIBLE ? 0 : entry;
    }
    unscale = shift == 0 ? 1 : 1 / scale;
    reward = Math.min(LARGEST_REWARD, scale * (scale * bucketWeight));
    highestLevel = bucket.refilled(tokens, phase.steps);
    floor = phase.prediction.floor.form(z, z);
    phase.prediction.changeOfStart.apply(z, drift);
  }

  double unscaled(double cost) {
    return unscale * (unscale * cost);
  }

  /**
   * The bucket term beyond its least possible value. Leaving that part out keeps the plant's cost
   * from being rounded away next to it.
   */
  double penalty(long finalLevel) {
    return reward * (highestLevel - finalLevel) * (double) (highestLevel + finalLevel);
  }

  boolean admits(ListedSchedule schedule) {
    return schedule.admittedFrom <= tokens
        && (situation.fullPatience == Situation.ENDLESS || situation.keepsAlive(schedule.sends));
  }
}
