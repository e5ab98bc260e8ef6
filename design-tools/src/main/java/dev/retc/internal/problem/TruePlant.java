package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The plant that is simulated, with all in which a real rig differs from its model. The arrays have
 * an entry for each input, in its unit.
 *
 * @param linear its dynamics, which may have another order than the model's
 * @param sharesStates whether its first states mean what the model's do
 * @param friction the input that it takes to keep the plant sliding
 * @param stiction and to break it loose
 * @param deadZone how far from {@code idle} the drive does nothing
 * @param idle the input at a duty of 0
 */
@SuppressWarnings("ArrayRecordComponent")
public record TruePlant(
    Plant linear,
    boolean sharesStates,
    double[] friction,
    double[] stiction,
    double[] deadZone,
    double[] idle,
    List<SensorFault> faults) {
  /**
   * What befalls a sensor from a step on. Sensors count from 0.
   *
   * @param other the one that it is swapped with
   */
  public record SensorFault(long step, Kind kind, int sensor, int other) {
    /** The rig knows these by their order. */
    public enum Kind {
      FREEZE,
      REVERSE,
      SWAP,
      UNPLUG
    }
  }

  /** Returns what the drive makes of input q. */
  public double driven(int q, double input) {
    double effort = input - idle[q];
    return deadZone[q] == 0
        ? input
        : idle[q] + Math.signum(effort) * Math.max(0, Math.abs(effort) - deadZone[q]);
  }

  public boolean hasFriction() {
    return Arrays.stream(stiction).anyMatch(force -> force > 0);
  }

  /** Whether its response to an input is another than the model's. */
  public boolean differsFrom(Problem problem) {
    Plant model = problem.plant();
    return linear.continuous() != model.continuous()
        || !linear.a().isIdentical(model.a(), 0)
        || !linear.outputMap().isIdentical(model.outputMap(), 0)
        || !Arrays.equals(numbers(linear), numbers(model))
        || hasFriction()
        || !Arrays.equals(deadZone, problem.hardware().deadZones(deadZone.length));
  }

  private static double[] numbers(Plant plant) {
    return plant.routes().stream()
        .flatMap(
            route ->
                Stream.of(
                    new double[] {route.source(), route.delaySteps()},
                    route.column().getDDRM().data,
                    route.direct().getDDRM().data))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
