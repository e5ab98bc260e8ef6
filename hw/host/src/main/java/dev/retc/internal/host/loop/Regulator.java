package dev.retc.internal.host.loop;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.FirstEstimate;
import dev.retc.internal.host.board.Scaling;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.trip.Trip;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Quantiser;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.Tracking;
import dev.retc.protocol.Sample;
import java.util.Arrays;

/** Turns samples into duties and trace rows. Allocates nothing once built. */
final class Regulator {
  final Tracking tracking;
  final Trip trip;
  final double[] measurement;

  /** The update of the last decision, if that transmits. */
  final long[] duties;

  final Row row;

  private final Controller controller;
  private final Scaling scaling;
  private final Readings readings;
  private final FirstEstimate firstEstimate;
  private final double[] firstState;
  private final Quantiser quantiser;
  private final boolean immediate;
  private final double[] held;
  private final double[] update;

  Regulator(Problem problem, CompiledController compiled, Channels channels, Scaling scaling) {
    this.scaling = scaling;
    immediate = problem.hardware().immediate();
    tracking = new Tracking(problem, compiled, scaling.safe, !immediate);
    controller = tracking.controller;
    controller.setKeepAlive(channels.keepAlive());
    double[] resolution = new double[problem.inputs()];
    Arrays.setAll(
        resolution,
        q ->
            Math.max(
                Math.abs(scaling.stepSizes[q]),
                problem.hardware().isWired() ? 0 : problem.scenario().inputResolution()[q]));
    quantiser = new Quantiser(problem, resolution, scaling.outputOffsets);
    readings = new Readings(channels, scaling);
    measurement = readings.measurement;
    firstEstimate = new FirstEstimate(problem);
    firstState = new double[problem.states()];
    trip = new Trip(problem, scaling.safe);
    held = new double[problem.inputs()];
    update = new double[held.length];
    duties = new long[held.length];
    row = new Row(problem);
  }

  /** Keeps a sample for the next call. The held input is what the board says, not what was sent. */
  void read(Sample sample) {
    readings.read(sample);
    for (int q = 0; q < held.length; q++) {
      held[q] = scaling.input(q, sample.duty(q));
    }
  }

  /** Takes the sample that was read as the plant's start. */
  void start() {
    for (int i = 0; i < measurement.length; i++) {
      if (firstEstimate.isRelative(i)) {
        readings.define(i, firstEstimate.expected(i));
      }
    }
    firstEstimate.write(measurement, firstState);
    controller.setEstimate(firstState);
    trip.start(firstState, measurement);
  }

  /** Makes the first decision on trial, and returns whether it has a plan. */
  boolean prepare() {
    begin();
    return controller.prepare(measurement).status().hasPlan();
  }

  /** Decides within so many nanoseconds. Returns whether to transmit {@link #duties}. */
  boolean decide(long timeLimit) {
    begin();
    controller.setTimeLimit(timeLimit);
    Decision decision = controller.step(measurement);
    row.status = decision.status().ordinal();
    row.cutShort = decision.wasCutShort();
    row.gap = decision.gap();
    row.step.transmit = decision.transmit();
    if (decision.transmit()) {
      for (int q = 0; q < update.length; q++) {
        update[q] = decision.status().hasPlan() ? decision.input(q) : scaling.safe[q];
      }
      quantiser.round(update, held);
      for (int q = 0; q < update.length; q++) {
        duties[q] = scaling.duty(q, update[q]);
        row.step.u[q] = immediate ? scaling.input(q, duties[q]) : held[q];
      }
    }
    return decision.transmit();
  }

  void skip() {
    begin();
    controller.skip(measurement);
    row.status = Row.SKIPPED;
    row.cutShort = false;
    row.step.transmit = false;
  }

  /** Lets a step pass whose sample never came. */
  void skipLost() {
    controller.skipUnmeasured();
    trip.advance(row.step.u);
  }

  /** Completes the row of the last decision or skip; that can wait until the update is sent. */
  Row finishRow() {
    Step step = row.step;
    for (int i = 0; i < step.x.length; i++) {
      step.x[i] = controller.estimate(i);
    }
    System.arraycopy(measurement, 0, step.y, 0, measurement.length);
    tracking.complete(step);
    trip.check(measurement);
    trip.advance(step.u);
    return row;
  }

  /** The number of the coming step. */
  long stepNumber() {
    return controller.stepNumber();
  }

  private void begin() {
    row.step.k = controller.stepNumber();
    row.step.tokens = controller.tokens();
    System.arraycopy(held, 0, row.step.u, 0, held.length);
    tracking.reach(row.step.k);
    controller.setHeldInput(held);
  }
}
