package dev.retc.internal.host.supervisor;

import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.Scaling;
import dev.retc.internal.host.board.VirtualBoard;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.trip.Trip;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Section;
import dev.retc.protocol.Configuration;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import java.util.function.Consumer;

/** What can be checked about a run before any port is opened. */
public final class Preflight {
  private Preflight() {}

  /** Refuses a wiring that no board can run. */
  public static void checkWiring(Problem problem, RunOptions options) {
    Hardware hardware = problem.hardware();
    if (!options.isVirtual() && !hardware.isWired()) {
      throw problem.error(
          Keys.WIRED_OUTPUTS,
          "is missing, so nothing says how the plant is wired; add it as in examples/rc-circuit.toml, or use --virtual");
    }
    Channels channels = new Channels(problem);
    Configuration configuration = channels.configuration(new Scaling(channels, channels.emulated));
    double lineMicros = channels.lineMicros(channels.emulated, configuration);
    if (lineMicros >= configuration.periodMicros()) {
      throw problem.error(
          Keys.BAUD,
          "is too low for the period: at "
              + hardware.baud()
              + " baud a sample and an update take "
              + Numbers.brief(lineMicros, 3)
              + " us of "
              + configuration.periodMicros()
              + " us; raise it or plant.period");
    }
    try {
      Link link = new Link(new VirtualBoard(problem, false));
      link.greet();
      link.configure(configuration);
    } catch (LinkException e) {
      throw problem.settings().error(Section.HARDWARE, "does not fit: " + e.getMessage());
    }
  }

  /** Also warns of what a controller could ask of it in vain. */
  public static void check(Problem problem, RunOptions options, Consumer<String> warnings) {
    checkWiring(problem, options);
    Hardware hardware = problem.hardware();
    Trip.advice(problem).ifPresent(warnings);
    for (int q = 0; q < hardware.outputs().size(); q++) {
      Hardware.Output output = hardware.outputs().get(q);
      if (allows(problem, q, output.lowest()) || allows(problem, q, output.highest())) {
        warnings.accept(
            Words.printable(problem.signals().inputs().get(q).name())
                + " can only be "
                + Numbers.brief(output.lowest())
                + " to "
                + Numbers.brief(output.highest())
                + " on this wiring, but the controller may ask for more; set constraints.u_min and u_max");
      }
    }
  }

  /** Whether the constraints let one input go a little past the given value. */
  private static boolean allows(Problem problem, int q, double value) {
    double[] input = problem.origin().u().clone();
    input[q] += 1.001 * (value - input[q]);
    return problem.constraints().inputs().stream().noneMatch(row -> row.excludes(input));
  }
}
