package dev.retc.internal.host.loop;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.Scaling;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.Tracking;

/** Pilots the loop with the rollout controller. */
final class Regulator extends Pilot {
  final Controller controller;
  private final Tracking tracking;

  Regulator(Problem problem, CompiledController compiled, Channels channels, Scaling scaling) {
    super(problem, channels, scaling);
    tracking = new Tracking(problem, compiled, scaling.safe, problem.hardware().delay());
    controller = tracking.controller;
    controller.setKeepAlive(channels.keepAlive());
  }

  @Override
  void startFrom(double[] x) {
    controller.setEstimate(x);
  }

  @Override
  void steerTo(double[] setpoint) {
    tracking.steerTo(setpoint);
  }

  @Override
  boolean prepare() {
    begin();
    return controller.prepare(measurement).status().hasPlan();
  }

  @Override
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
      send();
    }
    return decision.transmit();
  }

  @Override
  void skip() {
    begin();
    controller.skip(measurement);
    row.status = Row.SKIPPED;
    row.cutShort = false;
    row.step.transmit = false;
  }

  @Override
  void skipLost() {
    assumeArrival();
    tracking.reach(stepNumber());
    controller.skipUnmeasured();
    trip.advance(row.step.u, row.step.d);
  }

  @Override
  Row finishRow() {
    Step step = row.step;
    for (int i = 0; i < step.x.length; i++) {
      step.x[i] = controller.estimate(i);
    }
    System.arraycopy(measurement, 0, step.y, 0, measurement.length);
    tracking.complete(step);
    trip.check(measurement);
    trip.advance(step.u, step.d);
    return row;
  }

  @Override
  long stepNumber() {
    return controller.stepNumber();
  }

  private void begin() {
    row.step.k = controller.stepNumber();
    row.step.tokens = controller.tokens();
    System.arraycopy(held, 0, row.step.u, 0, held.length);
    tracking.reach(row.step.k);
    if (disturbance.length > 0) {
      tracking.measure(disturbance);
    }
    controller.setHeldInput(held);
  }
}
