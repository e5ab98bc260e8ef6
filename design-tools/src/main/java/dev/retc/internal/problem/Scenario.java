package dev.retc.internal.problem;

import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * What happens to a simulated plant.
 *
 * @param truth the plant that is simulated
 * @param shockChance the share of steps in which all of the process noise acts
 * @param delay the steps from a measurement until its update takes effect
 * @param inputResolution for each input the size of a code, or 0
 * @param measurementResolution the same for each output
 */
@SuppressWarnings("ArrayRecordComponent")
public record Scenario(
    TruePlant truth,
    Events setpoints,
    Events disturbances,
    Events pushes,
    Events loads,
    SimpleMatrix processNoise,
    double shockChance,
    SimpleMatrix measurementNoise,
    Losses losses,
    long seed,
    int delay,
    double[] inputResolution,
    double[] measurementResolution) {

  /** A vector that applies at a step. */
  public record Event(long step, double[] value) {}

  /** The setpoints, disturbances, pushes and loads. */
  public List<Events> events() {
    return List.of(setpoints, disturbances, pushes, loads);
  }

  /** Those that a controller does not see coming, with or without a preview. */
  public List<Events> surprises(boolean preview) {
    return preview ? List.of(pushes, loads) : events();
  }

  /**
   * Returns this scenario with another seed, and its events from step {@code from} on so much
   * later.
   */
  public Scenario varied(long otherSeed, long from, long later) {
    return new Scenario(
        truth,
        setpoints.delayed(from, later),
        disturbances.delayed(from, later),
        pushes.delayed(from, later),
        loads.delayed(from, later),
        processNoise,
        shockChance,
        measurementNoise,
        losses,
        otherSeed,
        delay,
        inputResolution,
        measurementResolution);
  }

  /** Returns this scenario without its noise and loss. */
  public Scenario calm() {
    return new Scenario(
        truth,
        setpoints,
        disturbances,
        pushes,
        loads,
        processNoise.createLike(),
        1,
        measurementNoise.createLike(),
        Losses.NONE,
        seed,
        delay,
        inputResolution,
        measurementResolution);
  }

  public boolean hasEvents() {
    return events().stream().anyMatch(events -> !events.isEmpty());
  }

  /** Whether the seed matters. */
  public boolean isRandom() {
    return losses.exist()
        || processNoise.elementMaxAbs() > 0
        || measurementNoise.elementMaxAbs() > 0;
  }
}
