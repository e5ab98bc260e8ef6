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
  private static final int PINGS = 9;
  private static final long PING_TIMEOUT_NANOS = 500_000_000;

  /** A PING and a PONG on the line. */
  private static final int PING_BYTES = 18;

  final Pilot pilot;
  final Configuration configuration;
  private final Link link;
  private final Channels channels;
  private final Abilities abilities;

  Session(Job job, Transport transport) throws LinkException {
    link = new Link(transport);
    channels = new Channels(job.problem());
    abilities = link.greet();
    Scaling scaling = new Scaling(channels, abilities);
    pilot = Pilot.of(job, channels, scaling);
    configuration = channels.configuration(scaling);
  }

  /** Starts the ticks. Returns the microseconds that the line and the board take of each. */
  double configure() throws LinkException {
    return link.configure(configuration) + channels.lineMicros(abilities, configuration);
  }

  /**
   * Returns the microseconds that the adapter and the kernel add to a round trip. That is the lower
   * quartile of a few pings, so that a busy moment refuses no run.
   */
  double latencyMicros() {
    long[] nanos =
        LongStream.generate(this::pingTwiceIfNeeded)
            .limit(PINGS)
            .takeWhile(one -> one >= 0)
            .sorted()
            .toArray();
    return nanos.length == 0
        ? 0
        : Math.max(0, nanos[nanos.length / 4] / 1e3 - channels.lineMicros(PING_BYTES));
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
        link,
        pilot,
        exchange,
        1000 * configuration.periodMicros(),
        drift,
        configuration.immediate());
  }
}
