package dev.retc.internal.host.loop;

import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.Scaling;
import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.host.exchange.Job;
import dev.retc.protocol.Abilities;
import dev.retc.protocol.Configuration;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.Transport;
import java.util.stream.LongStream;

/** A board that has been greeted for a problem, and is not yet armed. */
final class Session {
  private static final int PINGS = 12;
  private static final long PING_TIMEOUT_NANOS = 500_000_000;

  /** A PING and a PONG on the line. */
  private static final int PING_BYTES = 18;

  /** What the adapter, any radio and the kernel add to a round trip, in microseconds. */
  record Latency(double usual, double worst) {}

  final Pilot pilot;
  final Configuration configuration;
  private final Link link;
  private final Channels channels;
  private final Abilities abilities;
  private final int delay;

  Session(Job job, Transport transport) throws LinkException {
    link = new Link(transport);
    channels = new Channels(job.problem());
    abilities = link.greet();
    delay = job.problem().hardware().delay();
    Scaling scaling = new Scaling(channels, abilities);
    pilot = Pilot.of(job, channels, scaling);
    configuration = channels.configuration(scaling);
  }

  /** Starts the ticks. Returns the microseconds that the line and the board take of each. */
  double configure() throws LinkException {
    int micros = link.configure(configuration);
    if (delay > 1) {
      link.setDelay(delay);
    }
    return micros + channels.lineMicros(abilities, configuration);
  }

  /**
   * Times a few pings. The usual time is their lower quartile, so that a busy moment refuses no
   * run. The worst is as far beyond the longest as that is beyond the upper quartile.
   */
  Latency latency() {
    double[] micros =
        LongStream.generate(this::pingTwiceIfNeeded)
            .limit(PINGS)
            .takeWhile(one -> one >= 0)
            .sorted()
            .mapToDouble(nanos -> Math.max(0, nanos / 1e3 - channels.lineMicros(PING_BYTES)))
            .toArray();
    int last = micros.length - 1;
    return last < 0
        ? new Latency(0, 0)
        : new Latency(
            micros[micros.length / 4], 2 * micros[last] - micros[last - micros.length / 4]);
  }

  /** One lost ping must not pass for a board that answers none. */
  private long pingTwiceIfNeeded() {
    long first = ping();
    return first >= 0 ? first : ping();
  }

  /** Returns the nanoseconds until the answer, or −1 if none comes. */
  private long ping() {
    long start = System.nanoTime();
    for (boolean sent = link.ping(); sent && System.nanoTime() - start < PING_TIMEOUT_NANOS; ) {
      if (link.next(true) == Link.Event.PONG) {
        return System.nanoTime() - start;
      }
    }
    return -1;
  }

  ControlLoop loop(Exchange exchange, double drift) {
    return new ControlLoop(
        link, pilot, exchange, 1000 * configuration.periodMicros(), drift, delay);
  }
}
