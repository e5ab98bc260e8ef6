package dev.retc.internal.host.loop;

import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.exchange.Total;
import dev.retc.protocol.Counter;
import dev.retc.protocol.Link;
import dev.retc.protocol.Sample;
import org.jspecify.annotations.Nullable;

/**
 * The real-time loop over a configured link: wait for a sample, decide, answer if it is worth a
 * token. It allocates nothing.
 */
final class ControlLoop {
  /** A reset Arduino is silent for up to two seconds before it says so. */
  private static final long SILENCE_NANOS = 3_000_000_000L;

  /** A host that was itself stalled that long must still look before it blames the board. */
  private static final int LEAST_SILENT_READS = 10;

  /** Bounds the catching up after a stall, in reads and in steps. */
  private static final int LONGEST_BACKLOG = 1 << 20;

  /** The board has this many samples, plus one second's, to confirm a stop. */
  private static final int STOP_SAMPLES = 5;

  private final Link link;
  private final Pilot pilot;
  private final Exchange exchange;
  private final Lateness lateness;
  private final Delivery delivery;
  private final long stopSamples;
  private final long periodNanos;
  private final long timeoutNanos;

  /** The ticks from a sample until its update takes effect. */
  private final int delay;

  private final double[] setpoint;
  private @Nullable Ending ending;
  private long arrival;
  private long repeatedSamples;

  /** The nanoseconds after a sample in which a search must end, if it came on time. */
  private long searchNanos = Long.MAX_VALUE;

  /** Under a long delay, the samples still come once in each period. */
  private long longestSearchNanos = Long.MAX_VALUE;

  private boolean rehearsing;
  private boolean stopped;

  /** Whether the pilot holds a sample that has been neither decided nor skipped. */
  private boolean pending;

  ControlLoop(
      Link link, Pilot pilot, Exchange exchange, long periodNanos, double drift, int delay) {
    this.link = link;
    this.pilot = pilot;
    this.exchange = exchange;
    lateness = new Lateness(periodNanos, drift);
    this.periodNanos = periodNanos;
    timeoutNanos = SILENCE_NANOS + 3 * periodNanos;
    this.delay = delay;
    delivery = new Delivery(pilot.duties.length, delay);
    stopSamples = STOP_SAMPLES + delay + 1_000_000_000 / periodNanos;
    setpoint = new double[pilot.measurement.length];
  }

  /**
   * Checks the start, arms, runs for that many steps or until stopped, and leaves the board safe.
   */
  Ending run(long steps) {
    start();
    while (ending == null) {
      if (link.sample().armed()) {
        takeSamples(steps);
      } else {
        armAgain();
      }
      if (ending == null && pending) {
        act();
      }
      checkControl();
      if (pilot.stepNumber() >= steps) {
        end(Ending.DONE);
      } else if (ending == null) {
        awaitSample();
      }
    }
    Ending why = ending == Ending.DONE && delivery.neverArrived() ? Ending.MISSING : ending;
    stop(why);
    if (why == Ending.MISSING && !link.isHeard()) {
      return Ending.UNHEARD;
    }
    return why == Ending.DONE && !stopped ? Ending.UNCONFIRMED : why;
  }

  /** Without this, the clock decides nothing. */
  void limitSearchTo(Timing timing) {
    searchNanos = timing.searchNanos();
    longestSearchNanos = timing.longestSearchNanos();
  }

  /** Runs to warm the code, and goes on where a real run would give up on its plant. */
  void rehearse(long steps) {
    rehearsing = true;
    run(steps);
  }

  /** Says why the run has ended as it did. */
  String explain(Ending why) {
    String cause = why == Ending.TRIPPED ? "tripped: " + pilot.tripCause() : why.message;
    boolean open =
        !stopped && why != Ending.RESET && why != Ending.UNCONFIRMED && pilot.stepNumber() > 0;
    return open ? cause + " (" + Ending.UNCONFIRMED.message + ")" : cause;
  }

  private void checkControl() {
    if (!rehearsing && (pilot.isTripped() || delivery.keepsMissing())) {
      end(pilot.isTripped() ? Ending.TRIPPED : Ending.MISSING);
    }
  }

  private void start() {
    awaitSample();
    for (int i = 0; i < LONGEST_BACKLOG && ending == null && isMore(link.next(false)); i++) {
      arrival = System.nanoTime();
    }
    if (ending == null) {
      pilot.read(link.sample());
      pilot.start();
      exchange.setFirstMeasurement(pilot.measurement);
      checkControl();
      if (ending == null && !pilot.prepare()) {
        end(Ending.INFEASIBLE);
      }
    }
  }

  /** Until a sample shows the board armed, the request may have been lost. */
  private void armAgain() {
    if (pilot.stepNumber() > 0) {
      end(Ending.DISARMED);
      return;
    }
    // Samples from before the request say nothing about it.
    for (int i = 0;
        i < LONGEST_BACKLOG && !link.sample().armed() && isMore(link.next(false));
        i++) {
      arrival = System.nanoTime();
    }
    if (link.sample().armed()) {
      accept(link.sample(), Long.MAX_VALUE);
    } else if (ending == null) {
      sent(link.arm());
    }
  }

  /** Takes the sample that has come, and any that are already waiting behind it. */
  private void takeSamples(long steps) {
    accept(link.sample(), steps);
    for (int i = 0; i < LONGEST_BACKLOG; i++) {
      Link.Event event = link.next(false);
      if (event == Link.Event.SAMPLE) {
        arrival = System.nanoTime();
        accept(link.sample(), steps);
      }
      if (!isMore(event)) {
        return;
      }
    }
  }

  private void accept(Sample sample, long steps) {
    int gap = sample.tick() - (int) (pilot.stepNumber() + (pending ? 1 : 0));
    if (!sample.armed() || gap > LONGEST_BACKLOG) {
      end(Ending.DISARMED);
    } else if (gap < 0) {
      repeatedSamples++;
    } else {
      if (pending && isInTime(gap + 1)) {
        act();
      } else if (pending) {
        pilot.skip();
        exchange.add(Total.SKIPPED_STEPS, 1);
        publish(lateness.of(pilot.row.step.k, arrival));
      }
      for (int i = 0; i < gap && pilot.stepNumber() < steps; i++) {
        pilot.skipLost();
        exchange.add(Total.LOST_SAMPLES, 1);
        exchange.setTotal(Total.STEPS, pilot.stepNumber());
      }
      pilot.read(sample);
      pilot.trip.checkLimits(pilot.measurement);
      delivery.see(sample);
      pending = pilot.stepNumber() < steps;
    }
  }

  /** Whether the pending sample can still be answered, though one so many ticks newer has come. */
  private boolean isInTime(int newer) {
    return newer < delay && lateness.of(pilot.stepNumber(), arrival) < searchNanos;
  }

  private void act() {
    if (exchange.takeSetpoint(setpoint)) {
      pilot.steerTo(setpoint);
    }
    int tick = (int) pilot.stepNumber() + delay;
    long late = lateness.of(pilot.stepNumber(), arrival);
    // A sample that seems too late to answer may only show that the board's clock has slipped.
    long used = System.nanoTime() - arrival + (late < Math.max(1, delay) * periodNanos ? late : 0);

    if (!rehearsing && pilot.isTripped()) {
      pilot.skip();
    } else if (pilot.decide(Math.min(searchNanos - used, longestSearchNanos))) {
      sent(link.update(tick, pilot.duties));
      delivery.sent(delay > 0 ? tick : tick + 1, pilot.duties);
    }
    pending = false;
    publish(late);
  }

  private void publish(long late) {
    long done = System.nanoTime();
    Row row = pilot.finishRow();
    row.responseNanos = done - arrival;
    row.latenessNanos = late;
    exchange.publish(row);
    publishCounters();
  }

  private void publishCounters() {
    Sample sample = link.sample();
    exchange.setTotal(Total.CHECKED_UPDATES, delivery.checked);
    exchange.setTotal(Total.LOST_UPDATES, delivery.lost);
    exchange.setTotal(Total.LATE_UPDATES, sample.count(Counter.LATE));
    exchange.setTotal(Total.REFUSED_UPDATES, sample.count(Counter.REFUSED));
    exchange.setTotal(Total.EXPIRED_UPDATES, sample.count(Counter.EXPIRED));
    exchange.setTotal(Total.DAMAGED_FRAMES, sample.count(Counter.DAMAGED) + link.damagedFrames());
    exchange.setTotal(Total.REPEATED_FRAMES, sample.count(Counter.REPEATED) + repeatedSamples);
  }

  private void awaitSample() {
    if (exchange.isStopRequested()) {
      end(Ending.DONE);
    } else if (!nextSample(true)) {
      end(exchange.isStopRequested() ? Ending.DONE : Ending.SILENT);
    }
  }

  /** Waits for a sample, for a bounded time. Returns false if none came. */
  private boolean nextSample(boolean stoppable) {
    long start = System.nanoTime();
    for (long reads = 0;
        reads < LEAST_SILENT_READS || System.nanoTime() - start < timeoutNanos;
        reads++) {
      Link.Event event = link.next(true);
      if (event == Link.Event.SAMPLE) {
        arrival = System.nanoTime();
        return true;
      }
      if (isFatal(event) || (stoppable && exchange.isStopRequested())) {
        break;
      }
    }
    return false;
  }

  /** Returns whether more bytes may be waiting after this event. */
  private boolean isMore(Link.Event event) {
    return !isFatal(event) && event != Link.Event.SILENCE;
  }

  private boolean isFatal(Link.Event event) {
    if (event == Link.Event.CLOSED || event == Link.Event.RESET) {
      end(event == Link.Event.CLOSED ? Ending.CLOSED : Ending.RESET);
      return true;
    }
    return false;
  }

  private void sent(boolean success) {
    if (!success) {
      end(link.isHeard() ? Ending.CLOSED : Ending.UNHEARD);
    }
  }

  /** The first cause is the one that counts. */
  private void end(Ending cause) {
    ending = ending == null ? cause : ending;
  }

  /** Waits to see the stop take effect, since closing a port may discard what it has not sent. */
  private void stop(Ending why) {
    boolean answers = why != Ending.CLOSED && why != Ending.RESET && why != Ending.SILENT;
    link.stop();
    for (long i = 0; answers && !stopped && i < stopSamples && nextSample(false); i++) {
      stopped = !link.sample().armed();
      if (!stopped) {
        link.stop();
      }
    }
    publishCounters();
  }
}
