package dev.retc.internal.host;

import dev.retc.core.CompiledController;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.Abilities;
import dev.retc.protocol.Configuration;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.Transport;

/** A board that has been greeted and configured for a problem, and is not yet armed. */
final class Session {
  /** A start bit, eight data bits and a stop bit. */
  private static final int BITS_PER_BYTE = 10;

  /** What the line and the board take of each period. */
  final double linkMicros;

  final Regulator regulator;
  final Configuration configuration;

  private final Link link;

  Session(Problem problem, CompiledController compiled, Transport transport) throws LinkException {
    link = new Link(transport);
    Channels channels = new Channels(problem);
    Abilities abilities = link.greet();
    Scaling scaling = new Scaling(channels, abilities);
    regulator = new Regulator(problem, compiled, scaling, channels.keepAlive());
    configuration = channels.configuration(scaling);
    linkMicros = link.configure(configuration) + lineMicros(problem, abilities, configuration);
  }

  /** The time that a sample and an update are on the line. An ideal board has no line. */
  static double lineMicros(Problem problem, Abilities abilities, Configuration configuration) {
    double bits = (double) BITS_PER_BYTE * abilities.bytesPerTick(configuration);
    return problem.hardware().isWired() ? 1e6 * bits / problem.hardware().baud() : 0;
  }

  ControlLoop loop(Exchange exchange, double drift) {
    return new ControlLoop(
        link,
        regulator,
        exchange,
        1000 * configuration.periodMicros(),
        drift,
        configuration.immediate());
  }
}
