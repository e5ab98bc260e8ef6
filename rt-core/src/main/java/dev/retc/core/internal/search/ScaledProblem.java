package dev.retc.core.internal.search;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.model.Levels;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.tables.ListedSchedule;
import dev.retc.core.internal.tables.Phase;

/** An {@link InitialCondition} as the search sees it: scaled, with its free cost and its prices. */
final class ScaledProblem {
  /**
   * A smaller state is scaled up to this size by a power of two, which is exact. The constraints
   * are as irrelevant there as before, and its squares are far from the subnormal numbers.
   */
  private static final int SMALLEST_EXPONENT = -150;

  /** After scaling, a smaller entry is taken as 0. */
  private static final double NEGLIGIBLE = 0x1p-300;

  /** A scaled σ or noise term above this already outweighs every cost of the plant. */
  private static final double LARGEST_PRICE = 1e100;

  final InitialCondition initial;
  final TokenBucket bucket;

  /** The state, scaled and padded for {@link Columns}. */
  final double[] z;

  private final double bucketWeight;
  private double unscale;
  private double floor;

  /** The factor on the bucket and noise terms, which scales them like the cost. */
  private double weight;

  private double reward;
  private long highestLevel;

  ScaledProblem(Specification spec, InitialCondition initial) {
    this.initial = initial;
    bucket = spec.timetable.bucket();
    bucketWeight = spec.timetable.bucketWeight();
    z = new double[Columns.padded(spec.size)];
  }

  /** Takes the initial condition as it is now. */
  void pose() {
    double largest = 0;
    for (double entry : initial.z) {
      largest = Math.abs(entry) > largest ? Math.abs(entry) : largest;
    }
    int shift = Math.max(0, SMALLEST_EXPONENT - Math.getExponent(largest));
    double scale = shift == 0 ? 1 : Math.scalb(1.0, shift);
    for (int i = 0; i < initial.z.length; i++) {
      double entry = scale * initial.z[i];
      z[i] = Math.abs(entry) < NEGLIGIBLE ? 0 : entry;
    }
    unscale = shift == 0 ? 1 : 1 / scale;
    weight =
        shift == 0
            ? 1
            : Math.min(
                scale * scale, LARGEST_PRICE / Math.max(1, bucketWeight + phase().noise.least));
    reward = weight * bucketWeight;
    highestLevel = Levels.refilled(bucket, tokens(), phase().steps);
    floor = phase().prediction.floor.form(z, z);
  }

  Phase phase() {
    return initial.phase();
  }

  long tokens() {
    return initial.tokens();
  }

  /** The factor from z back to the user's units. */
  double unscale() {
    return unscale;
  }

  /** The cost of sending at every step without constraints. The search counts from there. */
  double floor() {
    return floor;
  }

  /** Whether the final level has a price. */
  boolean isRewarded() {
    return reward > 0;
  }

  /** The level that never sending ends on. */
  long highestLevel() {
    return highestLevel;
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

  /** The bucket and noise terms of a schedule in the tree, beyond their least possible values. */
  double penalty(boolean[] sends, long finalLevel) {
    return penalty(finalLevel) + weighted(phase().noise.excessOf(sends));
  }

  /** Scales a noise term like the cost. */
  double weighted(double term) {
    return weight * term;
  }

  boolean admits(ListedSchedule schedule) {
    return schedule.admittedFrom <= tokens() && initial.keepAlive.isKept(schedule.sends, phase());
  }
}
