package dev.retc.internal.host.loop;

import dev.retc.core.CompiledController;
import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.Scaling;
import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.Abilities;
import dev.retc.protocol.Configuration;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.Transport;

/** A board that has been greeted and configured for a problem, and is not yet armed. */
final class Session {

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
    linkMicros = link.configure(configuration) + channels.lineMicros(abilities, configuration);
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
