package dev.retc.internal.study;

import dev.retc.core.TokenBucket;
import dev.retc.internal.io.Numbers;
import java.util.ArrayList;
import java.util.List;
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
  /** Costs that differ by a smaller share count as the same. */
  private static final double SAME = 5e-5;

  /** If all the bandwidth in the world saves a smaller share, something else limits the plant. */
  private static final double LITTLE = 0.03;

  public static Saving of(Outcome own, Rivals rivals) {
    TokenBucket bucket = rivals.problem().bucket();
    Outcome periodic = rivals.periodicMpc();
    double floor = rivals.everyStep().cost();
    boolean gains = Math.max(own.cost(), floor) < (1 - SAME) * periodic.cost();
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

  /** The share of periodic MPC's cost that is saved; negative for a loss. */
  public double share() {
    return 1 - own.cost() / periodic.cost();
  }

  /** The share of the way from periodic MPC to the floor that is gained; NaN if there is no way. */
  public double shareOfPossible() {
    return floor < (1 - SAME) * periodic.cost()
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

  /** Returns the verdict on the controller called {@code subject}, a sentence at a time. */
  public List<String> verdict(String subject) {
    if (periodic.failure().isPresent()) {
      return List.of("Periodic MPC cannot be run for comparison: " + periodic.failure().get());
    }
    if (!Double.isFinite(own.cost()) || !Double.isFinite(periodic.cost())) {
      return List.of(
          (Double.isFinite(own.cost()) ? "Periodic MPC" : subject)
              + " is unstable, so the costs cannot be compared.");
    }
    if (periodic.cost() == 0) {
      return List.of("Nothing moves the plant; set initial.x or add a scenario.");
    }
    List<String> sentences =
        new ArrayList<>(List.of(subject + " costs " + change() + " periodic MPC" + caveat()));
    if (!bandwidthMatters()) {
      sentences.add(
          "Bandwidth is not what limits this plant: sending at every step saves "
              + (floor < (1 - SAME) * periodic.cost()
                  ? "only " + percent(1 - floor / periodic.cost())
                  : "nothing")
              + ".");
    } else if (share() > SAME && Double.isFinite(shareOfPossible())) {
      sentences.add(
          own.cost() < floor
              ? "That is less than even sending at every step costs here."
              : "That is "
                  + percent(shareOfPossible())
                  + " of what sending at every step would save.");
      matchingPeriod.ifPresent(period -> sentences.add(bandwidth(period)));
    }
    return sentences;
  }

  private String bandwidth(double period) {
    String steps = Numbers.brief(period, 2);
    return "For the same cost, periodic MPC needs %s times the bandwidth: an update every %s, not every %s."
        .formatted(
            Numbers.brief(bandwidthFactor(), 2),
            steps.equals("1") ? "step" : steps + " steps",
            Numbers.brief(bucketPeriod, 3));
  }

  private String change() {
    if (Math.abs(share()) < SAME) {
      return "the same as";
    }
    return percent(Math.abs(share())) + (share() > 0 ? " less than" : " more than");
  }

  private String caveat() {
    if (own.violations() != periodic.violations()) {
      return own.violations() < periodic.violations()
          ? ", which breaks constraints in more steps."
          : ", but breaks constraints in more steps.";
    }
    return ".";
  }

  private static String percent(double share) {
    return Numbers.brief(100 * share, 3) + " %";
  }
}
