package dev.retc.internal.host.loop;

import dev.retc.core.TokenBucket;
import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.Scaling;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.trip.Trip;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Pilots the loop through an open-loop experiment, within all limits that need no model. */
final class Experimenter extends Pilot {
  /** A reading that has stood still through so many holds has no live sensor behind it. */
  private static final int STILL_HOLDS = 6;

  private final Problem problem;
  private final TokenBucket bucket;
  private final Excitation excitation;
  private final Fence[] fences;
  private final HalfSpace[] inputRows;
  private final HalfSpace[] changeRows;
  private final int keepAlive;
  private final long mostStillSteps;

  /** The last step's input and measurement, and for how long each reading has not changed. */
  private final double[] lastInput;

  private final double[] lastMeasurement;
  private final long[] stillSteps;

  private long step;
  private long tokens;
  private long sentAt;
  private @Nullable Fence breached;
  private int dead = -1;

  Experimenter(Job.OpenLoop job, Channels channels, Scaling scaling) {
    super(job.problem(), channels, scaling);
    problem = job.problem();
    bucket = problem.bucket();
    excitation = new Excitation(problem, job.experiment(), scaling.safe);
    fences = Fence.all(problem);
    inputRows = problem.constraints().inputs().toArray(HalfSpace[]::new);
    changeRows = problem.constraints().changes().toArray(HalfSpace[]::new);
    keepAlive = channels.keepAlive();
    mostStillSteps =
        (long) STILL_HOLDS
            * Math.max(job.experiment().hold(), 2 * problem.basePeriod())
            * held.length;
    lastInput = scaling.safe.clone();
    lastMeasurement = new double[measurement.length];
    stillSteps = new long[measurement.length];
    tokens = problem.initial().tokens();
    Arrays.fill(row.step.setpoint, Double.NaN);
    Arrays.fill(row.step.target, Double.NaN);
    Arrays.fill(row.step.d, Double.NaN);
  }

  @Override
  void startFrom(double[] x) {
    for (Fence fence : fences) {
      fence.start(measurement);
    }
  }

  @Override
  boolean prepare() {
    return true;
  }

  @Override
  boolean decide(long timeLimit) {
    begin(Row.RECORDED);
    excitation.reach(step);
    for (Fence fence : fences) {
      for (int q = 0; q < held.length && fence.isThreatened(); q++) {
        excitation.override(
            q, fence.retreat(q, excitation.ranges[q], held[q], scaling.safe[q]), step);
      }
    }
    double share = legalShare();
    boolean changes = false;
    for (int q = 0; q < held.length; q++) {
      update[q] = held[q] + share * (excitation.levels[q] - held[q]);
      changes |= Math.abs(update[q] - held[q]) > 2 * Math.abs(scaling.stepSizes[q]);
    }
    row.step.transmit = bucket.allows(tokens) && (changes || step - sentAt >= keepAlive);
    if (row.step.transmit) {
      send();
      sentAt = step;
    }
    pass(row.step.transmit);
    return row.step.transmit;
  }

  /** How much of the way from the held input to the levels the input and rate limits allow. */
  private double legalShare() {
    for (int q = 0; q < held.length; q++) {
      update[q] = excitation.levels[q] - held[q];
    }
    double share = 1;
    for (HalfSpace limit : inputRows) {
      double rise = Matrices.dot(limit.normal(), update);
      share = rise > 0 ? Math.min(share, Math.max(0, -limit.excess(held)) / rise) : share;
    }
    for (HalfSpace limit : changeRows) {
      double rise = Matrices.dot(limit.normal(), update);
      share = rise > 0 ? Math.min(share, limit.bound() / rise) : share;
    }
    return share;
  }

  private void begin(int status) {
    row.status = status;
    row.step.k = step;
    row.step.tokens = tokens;
    row.step.transmit = false;
    System.arraycopy(held, 0, row.step.u, 0, held.length);
    for (Fence fence : fences) {
      fence.see(measurement, lastInput, scaling.safe);
      breached = fence.isBreached() ? fence : breached;
    }
    for (int i = 0; i < measurement.length; i++) {
      stillSteps[i] = measurement[i] == lastMeasurement[i] ? stillSteps[i] + 1 : 0;
      dead = stillSteps[i] > mostStillSteps ? i : dead;
    }
    System.arraycopy(held, 0, lastInput, 0, held.length);
    System.arraycopy(measurement, 0, lastMeasurement, 0, measurement.length);
  }

  private void pass(boolean transmit) {
    tokens = bucket.next(tokens, transmit);
    step++;
  }

  @Override
  void skip() {
    begin(Row.SKIPPED);
    pass(false);
  }

  @Override
  void skipLost() {
    pass(false);
  }

  @Override
  Row finishRow() {
    guessState(row.step.x);
    System.arraycopy(disturbance, 0, row.step.d, 0, disturbance.length);
    System.arraycopy(measurement, 0, row.step.y, 0, measurement.length);
    return row;
  }

  @Override
  long stepNumber() {
    return step;
  }

  @Override
  void steerTo(double[] setpoint) {
    // An experiment has none.
  }

  @Override
  boolean isTripped() {
    return super.isTripped() || breached != null || dead >= 0;
  }

  @Override
  String tripCause() {
    if (breached != null) {
      return Words.printable(breached.bound.key())
          + " was passed though the input had turned back; lower --amplitude";
    }
    return dead < 0
        ? super.tripCause()
        : Trip.channel(problem, dead)
            + " does not follow the input; check it with retc probe, or raise --hold if the plant is that slow";
  }
}
