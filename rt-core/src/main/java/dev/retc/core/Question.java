package dev.retc.core;

/** The problem of one decision, as all parts of the search see it. Reused for the next. */
final class Question {
  final TokenBucket bucket;

  /** The state, scaled and padded for {@link Columns}. */
  final double[] z;

  /** C_z z: the input's changes if e were 0. */
  final double[] drift;

  Phase phase;
  long tokens;

  /** The cost of sending at every step without constraints. The search counts from there. */
  double floor;

  /** σ, scaled like the cost. */
  double reward;

  /** The level that never sending ends on. */
  long highestLevel;

  Question(Specification spec, Phase longest) {
    bucket = spec.timetable.bucket();
    z = new double[Columns.padded(spec.size())];
    drift = new double[longest.prediction.moves];
    phase = longest;
  }

  /** Completes the question once {@link #z} is written. */
  void pose(Phase newPhase, long level, double scaledReward) {
    phase = newPhase;
    tokens = level;
    reward = scaledReward;
    highestLevel = bucket.refilled(level, phase.steps);
    floor = phase.prediction.floor.form(z, z);
    phase.prediction.changeOfStart.apply(z, drift);
  }

  /**
   * The bucket term beyond its least possible value. Leaving that part out keeps the plant's cost
   * from being rounded away next to it.
   */
  double penalty(long finalLevel) {
    return reward * (highestLevel - finalLevel) * (double) (highestLevel + finalLevel);
  }

  boolean admits(ListedSchedule schedule) {
    return schedule.admittedFrom <= tokens;
  }
}
