package dev.retc.internal.study;

import dev.retc.core.TokenBucket;
import java.util.OptionalDouble;

/**
 * What a controller gains over periodic MPC on the same bucket.
 *
 * @param floor the cost with no bandwidth limit
 * @param matchingPeriod the period, in steps, at which periodic MPC would cost as little,
 *     interpolated between whole ones; empty if nothing is gained, or if that is not known
 * @param bucketPeriod the steps for one transmission that the bucket allows on average
 */
public record Saving(
    Outcome own,
    Outcome periodic,
    double floor,
    OptionalDouble matchingPeriod,
    double bucketPeriod) {

  /** If all the bandwidth in the world saves a smaller share, something else limits the plant. */
  private static final double LITTLE = 0.03;

  public static Saving of(Outcome own, Rivals rivals) {
    TokenBucket bucket = rivals.problem().bucket();
    Outcome periodic = rivals.periodicMpc();
    double floor = rivals.everyStep().cost();
    boolean gains = Math.max(own.cost(), floor) < (1 - Gain.SAME) * periodic.cost();
    return new Saving(
        own,
        periodic,
        floor,
        gains ? matchingPeriod(own.cost(), floor, rivals) : OptionalDouble.empty(),
        (double) bucket.cost() / bucket.rate());
  }

  /** A period at which MPC cannot be designed counts as too slow. */
  private static OptionalDouble matchingPeriod(double cost, double floor, Rivals rivals) {
    int fast = 1;
    int slow = rivals.problem().basePeriod();
    double fastCost = floor;
    double slowCost = rivals.periodicMpc().cost();
    while (slow - fast > 1 && cost > floor) {
      int middle = (fast + slow) / 2;
      double middleCost = rivals.periodicMpc(middle).cost();
      if (middleCost <= cost) {
        fast = middle;
        fastCost = middleCost;
      } else {
        slow = middle;
        slowCost = middleCost;
      }
    }
    double period = cost > floor ? fast + (cost - fastCost) / (slowCost - fastCost) : 1;
    return Double.isNaN(period) ? OptionalDouble.empty() : OptionalDouble.of(period);
  }

  public Gain gain() {
    return new Gain(own, periodic);
  }

  /** The share of the way from periodic MPC to the floor that is gained; NaN if there is no way. */
  public double shareOfPossible() {
    return floor < (1 - Gain.SAME) * periodic.cost()
        ? (periodic.cost() - own.cost()) / (periodic.cost() - floor)
        : Double.NaN;
  }

  /**
   * How many times the bucket's rate periodic MPC needs for the same cost; NaN if nothing is
   * gained.
   */
  public double bandwidthFactor() {
    return bucketPeriod / matchingPeriod.orElse(Double.NaN);
  }

  public boolean bandwidthMatters() {
    return !(floor > (1 - LITTLE) * periodic.cost());
  }
}
