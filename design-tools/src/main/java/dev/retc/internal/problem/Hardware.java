package dev.retc.internal.problem;

import dev.retc.core.internal.model.Timetable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * How the plant is wired to a board. Without any outputs, it is not.
 *
 * @param delay the ticks from a sample until its update takes effect; at 0 that is on arrival
 * @param disturbances a sensor for each measured disturbance, or none if the scenario gives them
 */
public record Hardware(
    int delay,
    int baud,
    List<Output> outputs,
    List<Sensor> sensors,
    List<Sensor> disturbances,
    Trip trip) {
  /** Exact at 16 MHz, unlike 115200. */
  public static final int DEFAULT_BAUD = 500_000;

  public static final int LONGEST_DELAY = Timetable.LONGEST_DELAY;

  /** Those of the retc firmware. */
  static final int PWM_STEPS = 1600;

  public static final int HIGHEST_ANALOG = 1023;

  /**
   * One of the plant's inputs: u = gain · duty + offset.
   *
   * @param channel the PWM output, from 0
   * @param direction whether a direction pin makes the duty run from −1 to 1, not from 0
   * @param deadZone the duty below which the drive does nothing, and which is added to any other
   * @param friction the most input that friction may swallow, if that is stated
   */
  public record Output(
      int channel,
      boolean direction,
      double gain,
      double offset,
      double safe,
      double deadZone,
      OptionalDouble friction) {
    public double lowest() {
      return offset + (1 - deadZone) * Math.min(gain, direction ? -gain : 0);
    }

    public double highest() {
      return offset + (1 - deadZone) * Math.max(gain, direction ? -gain : 0);
    }

    /** Returns what the drive must be told, so that it gives this input. */
    public double compensated(double input) {
      return input + Math.signum(input - offset) * deadZone * Math.abs(gain);
    }
  }

  /**
   * One measurement: y = gain · counts + offset.
   *
   * @param channel the analog pin or encoder, from 0
   * @param absolute whether an encoder counts from the board's reset, not from the run's start
   */
  public record Sensor(boolean encoder, int channel, double gain, double offset, boolean absolute) {
    /** Returns the counts of a value, before rounding. */
    public double counts(double value) {
      return (value - offset) / gain;
    }

    public double value(double counts) {
      return offset + gain * counts;
    }

    /** As it is written in a problem file. */
    public String pin() {
      return encoder ? "E" + (channel + 1) : "A" + channel;
    }
  }

  /**
   * What ends a run.
   *
   * @param onContradiction whether measurements that go on contradicting the model do
   * @param lowest for each measurement, the value below which it does
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Trip(boolean onContradiction, double[] lowest, double[] highest) {}

  /** For each of so many inputs the dead zone that is compensated, in its unit. */
  double[] deadZones(int inputs) {
    return Arrays.copyOf(
        outputs.stream().mapToDouble(out -> out.deadZone * Math.abs(out.gain)).toArray(), inputs);
  }

  public boolean immediate() {
    return delay == 0;
  }

  public boolean isWired() {
    return !outputs.isEmpty();
  }
}
