package dev.retc.internal.problem;

import java.util.OptionalDouble;

/**
 * What a simulated link loses.
 *
 * @param updates the share of the steps in which an update would be lost
 * @param samples the same for the samples
 * @param burst the mean steps in an outage, or empty if each step is lost by its own chance
 */
public record Losses(double updates, double samples, OptionalDouble burst) {
  static final Losses NONE = new Losses(0, 0, OptionalDouble.empty());

  static Losses read(Settings settings) {
    Losses losses =
        new Losses(
            settings.find(Keys.LOSS).orElse(0.0),
            settings.find(Keys.SAMPLE_LOSS).orElse(0.0),
            settings.find(Keys.LOSS_BURST).stream().mapToDouble(Double::doubleValue).findFirst());
    double most = Math.max(losses.updates, losses.samples);
    if (losses.burst.isPresent() && !losses.exist()) {
      throw settings.error(
          Keys.LOSS_BURST, "has no effect by itself; add scenario.loss or sample_loss");
    }
    if (losses.burst.isPresent() && losses.chance(most, false) > 1) {
      throw settings.error(
          Keys.LOSS_BURST,
          "is too short for so much loss, since a step must pass between two outages; lengthen it");
    }
    return losses;
  }

  public boolean exist() {
    return updates > 0 || samples > 0;
  }

  /** The chance of a loss in the next step, in Gilbert's model with two states. */
  public double chance(double share, boolean lastWasLost) {
    if (burst.isEmpty()) {
      return share;
    }
    double ending = 1 / burst.getAsDouble();
    return lastWasLost ? 1 - ending : ending * share / (1 - share);
  }
}
