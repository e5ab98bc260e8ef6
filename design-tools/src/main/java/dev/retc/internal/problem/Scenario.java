package dev.retc.internal.problem;

import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * What happens to a simulated plant. Each list is in order of its steps.
 *
 * @param truth the plant that is simulated, which may differ from the model
 * @param shockChance the share of steps in which all of the process noise acts
 * @param delayed whether an update takes effect one step after its measurement
 * @param inputResolution for each input the size of a code, or 0
 * @param measurementResolution the same for each output
 */
@SuppressWarnings("ArrayRecordComponent")
public record Scenario(
    Problem.Plant truth,
    List<Event> setpoints,
    List<Event> pushes,
    List<Event> loads,
    SimpleMatrix processNoise,
    double shockChance,
    SimpleMatrix measurementNoise,
    double loss,
    long seed,
    boolean delayed,
    double[] inputResolution,
    double[] measurementResolution) {

  /** A vector that applies at a step. */
  public record Event(long step, double[] value) {}

  /** Whether the seed matters. */
  public boolean isRandom() {
    return loss > 0 || processNoise.elementMaxAbs() > 0 || measurementNoise.elementMaxAbs() > 0;
  }
}
