package dev.retc.internal.host.board;

import dev.retc.internal.problem.Hardware;
import dev.retc.protocol.Abilities;

/** Converts between a board's counts and physical units. Allocates nothing once built. */
public final class Scaling {
  /**
   * For each input of the plant: the size of a PWM step, the value at duty 0 and the safe value.
   */
  public final double[] stepSizes;

  public final double[] outputOffsets;
  public final double[] safe;

  private final long highestDuty;
  private final long[] lowestDuties;
  private final long[] deadZones;
  private final double[] sensorGains;
  private final double[] sensorOffsets;

  public Scaling(Channels channels, Abilities board) {
    highestDuty = board.pwmSteps() - 1;
    stepSizes =
        channels.outputs.stream().mapToDouble(out -> out.gain() / board.pwmSteps()).toArray();
    outputOffsets = channels.outputs.stream().mapToDouble(Hardware.Output::offset).toArray();
    safe = channels.safe();
    lowestDuties =
        channels.outputs.stream().mapToLong(out -> out.direction() ? -highestDuty : 0).toArray();
    deadZones =
        channels.outputs.stream()
            .mapToLong(out -> Math.round(out.deadZone() * (double) board.pwmSteps()))
            .toArray();
    sensorGains = channels.sensors.stream().mapToDouble(Hardware.Sensor::gain).toArray();
    sensorOffsets = channels.sensors.stream().mapToDouble(Hardware.Sensor::offset).toArray();
  }

  /** The duty that comes nearest to an input, beyond the drive's dead zone. */
  public long duty(int q, double input) {
    long duty = Math.round((input - outputOffsets[q]) / stepSizes[q]);
    return Math.max(
        lowestDuties[q], Math.min(highestDuty, duty + Long.signum(duty) * deadZones[q]));
  }

  /** The input that a duty gives. */
  public double input(int q, long duty) {
    return commanded(q, Long.signum(duty) * Math.max(0, Math.abs(duty) - deadZones[q]));
  }

  /** The input that it would give without a dead zone. */
  double commanded(int q, long duty) {
    return outputOffsets[q] + stepSizes[q] * (double) duty;
  }

  public long counts(int i, double measurement) {
    return Math.round((measurement - sensorOffsets[i]) / sensorGains[i]);
  }

  public double measurement(int i, long counts) {
    return sensorOffsets[i] + sensorGains[i] * (double) counts;
  }
}
