package dev.retc.internal.host.loop;

import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.FirstEstimate;
import dev.retc.internal.host.board.Scaling;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.trip.Trip;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Pipeline;
import dev.retc.internal.sim.Quantiser;
import dev.retc.protocol.Sample;
import java.util.Arrays;

/** Turns samples into duties and trace rows. Allocates nothing once built. */
abstract class Pilot {
  final Trip trip;
  final double[] measurement;

  /** Empty unless the disturbances are wired. */
  final double[] disturbance;

  /** The update of the last decision, if that transmits. */
  final long[] duties;

  final Row row;
  final Scaling scaling;

  /** The input that the board holds, and the one that is to be sent. */
  final double[] held;

  final double[] update;

  private final Readings readings;
  private final FirstEstimate firstEstimate;
  private final Quantiser quantiser;
  private final int delay;
  private final Pipeline sent;

  /** The input that an update would replace. */
  private final double[] latest;

  Pilot(Problem problem, Channels channels, Scaling scaling) {
    this.scaling = scaling;
    delay = problem.hardware().delay();
    sent = new Pipeline(delay, problem.inputs());
    latest = new double[problem.inputs()];
    double[] resolution = new double[problem.inputs()];
    Arrays.setAll(
        resolution,
        q ->
            Math.max(
                Math.abs(scaling.stepSizes[q]),
                problem.hardware().isWired() ? 0 : problem.scenario().inputResolution()[q]));
    quantiser = new Quantiser(problem, resolution, scaling.outputOffsets);
    readings = new Readings(problem.outputs(), channels, scaling);
    measurement = readings.measurement;
    disturbance = readings.disturbance;
    firstEstimate = new FirstEstimate(problem);
    trip = new Trip(problem, scaling.safe);
    held = new double[problem.inputs()];
    update = new double[held.length];
    duties = new long[held.length];
    row = new Row(problem);
  }

  static Pilot of(Job job, Channels channels, Scaling scaling) {
    return job instanceof Job.OpenLoop open
        ? new Experimenter(open, channels, scaling)
        : new Regulator(job.problem(), ((Job.ClosedLoop) job).compiled(), channels, scaling);
  }

  /** Keeps a sample for the next call. The held input is what the board says, not what was sent. */
  final void read(Sample sample) {
    readings.read(sample);
    for (int q = 0; q < held.length; q++) {
      held[q] = scaling.input(q, sample.duty(q));
    }
  }

  /** Takes the sample that was read as the plant's start. */
  final void start() {
    for (int i = 0; i < measurement.length; i++) {
      if (firstEstimate.isRelative(i)) {
        readings.define(i, firstEstimate.expected(i));
      }
    }
    guessState(row.step.x);
    startFrom(row.step.x);
    trip.start(row.step.x, measurement);
  }

  /** Writes a state that agrees with the measurement. */
  final void guessState(double[] x) {
    firstEstimate.write(measurement, x);
  }

  /** Rounds the update, and makes the duties of it. */
  final void send() {
    System.arraycopy(held, 0, latest, 0, held.length);
    sent.applyAllAfter(row.step.k, latest);
    quantiser.round(update, latest);
    for (int q = 0; q < update.length; q++) {
      duties[q] = scaling.duty(q, update[q]);
      update[q] = scaling.input(q, duties[q]);
    }
    sent.put(row.step.k + delay, update);
    if (delay == 0) {
      sent.apply(row.step.k, row.step.u);
    }
  }

  /** Takes the row's input to be what was sent for the coming step, whose sample never came. */
  final void assumeArrival() {
    sent.apply(stepNumber(), row.step.u);
  }

  boolean isTripped() {
    return trip.isTripped();
  }

  /** Says why it has tripped. This may allocate. */
  String tripCause() {
    return trip.cause();
  }

  abstract void startFrom(double[] x);

  /** Makes the first decision on trial, and returns whether it has a plan. */
  abstract boolean prepare();

  /** Decides within so many nanoseconds. Returns whether to transmit {@link #duties}. */
  abstract boolean decide(long timeLimit);

  abstract void skip();

  /** Lets a step pass whose sample never came. */
  abstract void skipLost();

  /** Completes the row of the last decision or skip; that can wait until the update is sent. */
  abstract Row finishRow();

  /** The number of the coming step. */
  abstract long stepNumber();

  abstract void steerTo(double[] setpoint);
}
