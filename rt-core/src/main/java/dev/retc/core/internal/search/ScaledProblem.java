package dev.retc.core.internal.search;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Levels;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.tables.ListedSchedule;
import dev.retc.core.internal.tables.Objective;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Prediction;

/** The problem in hand as the search sees it: scaled, with its free cost and its prices. */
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

  final TokenBucket bucket;
  private final int size;

  /** The deviation from the aim and any future, scaled and padded for {@link Columns}. */
  final double[] z;

  // Only pose changes these.
  Phase phase;
  Objective objective;
  Prediction prediction;
  KeepAlive keepAlive = new KeepAlive();
  long tokens;

  /** The level that never sending ends on. */
  long highestLevel;

  /** The factor from z back to the user's units. */
  double unscale;

  /** The cost of sending at every step without constraints. The search counts from there. */
  double floor;

  /**
   * The factor on the bucket and noise terms, which scales them like the cost, and σ and the price
   * of an update so scaled.
   */
  double weight;

  double reward;
  double price;

  ScaledProblem(Specification spec, Phase longest) {
    phase = longest;
    objective = longest.move.objective;
    prediction = objective.prediction;
    bucket = spec.timetable.bucket();
    size = spec.size;
    z = new double[Columns.padded(size + longest.steps * spec.foreseen)];
  }

  void pose(Objective newObjective, Aim aim, Start start) {
    objective = newObjective;
    prediction = objective.prediction;
    phase = start.phase;
    keepAlive = start.keepAlive;
    tokens = start.tokens;
    start.deviation(aim.steady, z);
    for (int i = size; i < prediction.known; i++) {
      z[i] = aim.future[i - size];
    }
    double largest = 0;
    for (int i = 0; i < prediction.known; i++) {
      largest = Math.abs(z[i]) > largest ? Math.abs(z[i]) : largest;
    }
    int shift = Math.max(0, SMALLEST_EXPONENT - Math.getExponent(largest));
    double scale = shift == 0 ? 1 : Math.scalb(1.0, shift);
    for (int i = 0; i < prediction.known; i++) {
      z[i] = Math.abs(scale * z[i]) < NEGLIGIBLE ? 0 : scale * z[i];
    }
    unscale = shift == 0 ? 1 : 1 / scale;
    double prices =
        Math.max(1, objective.bucketWeight + objective.sendCost + objective.noise.least);
    weight = shift == 0 ? 1 : Math.min(scale * scale, LARGEST_PRICE / prices);
    reward = weight * objective.bucketWeight;
    price = weight * objective.sendCost;
    highestLevel = Levels.refilled(bucket, tokens, phase.steps);
    floor = prediction.floor.form(z, z);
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

  /** The terms and the price of a schedule in the tree, beyond their least possible values. */
  double penalty(boolean[] sends, long finalLevel) {
    return penalty(finalLevel) + weight * objective.excess(sends);
  }

  boolean admits(ListedSchedule schedule) {
    return schedule.admittedFrom <= tokens && keepAlive.isKept(schedule.sends, phase);
  }
}
