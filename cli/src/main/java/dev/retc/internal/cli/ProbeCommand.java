package dev.retc.internal.cli;

import dev.retc.internal.host.board.Adapter;
import dev.retc.internal.host.board.ExclusivePort;
import dev.retc.internal.host.board.Probe;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Hardware;
import dev.retc.protocol.Abilities;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.SerialTransport;
import dev.retc.protocol.Transport;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "probe",
    description =
        "Show a board's readings and the line's round-trip time. Outputs stay at zero duty.",
    footer = {
      "  retc probe --port /dev/ttyACM0",
      "  retc probe --port /dev/ttyACM0 --drive 1=0.5 --samples 100"
    })
final class ProbeCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(names = "--port", required = true, paramLabel = "DEVICE", description = "See retc ports.")
  private String port;

  @Option(
      names = "--baud",
      paramLabel = "RATE",
      description = "As the firmware's (default: ${DEFAULT-VALUE}).")
  private int baud = Hardware.DEFAULT_BAUD;

  @Option(
      names = "--samples",
      paramLabel = "K",
      description = "Ten a second (default: ${DEFAULT-VALUE}).")
  private long samples = 50;

  @Option(
      names = "--drive",
      paramLabel = "OUTPUT=DUTY",
      description = "Hold a PWM output at a duty from -1 to 1 meanwhile. Repeatable.")
  private Map<Integer, Double> duties = new LinkedHashMap<>();

  @Option(
      names = "--json",
      description = "Print the last readings and the times as one JSON object.")
  private boolean json;

  @Override
  public void run() {
    ProblemCommand.atLeast(1, samples, "--samples");
    ProblemCommand.atLeast(300, baud, "--baud");
    if (!duties.values().stream().allMatch(duty -> Math.abs(duty) <= 1)) {
      throw new BadInput("--drive takes a duty from -1 to 1, as in --drive 1=0.25");
    }
    try (Transport transport = ExclusivePort.open(port, baud)) {
      AtomicBoolean goOn = new AtomicBoolean(true);
      SerialTransport.beforeExit(Interruption.hook(() -> goOn.set(false)));
      Probe probe = new Probe(transport, duties);
      probe(probe, goOn, spec.commandLine().getOut());
      Adapter.advice(port, probe.roundTrips.getValueAtPercentile(50) / 1e3)
          .ifPresent(spec.commandLine().getErr()::println);
    } catch (LinkException e) {
      throw new JobFailed(String.valueOf(e.getMessage()), e);
    }
  }

  private void probe(Probe probe, AtomicBoolean goOn, PrintWriter out) {
    Abilities board = probe.abilities;
    if (json) {
      AtomicReference<Json> last = new AtomicReference<>(new Json());
      probe.run(
          samples,
          goOn::get,
          now ->
              last.set(
                  new Json()
                      .put("analog", now.analog())
                      .put("encoders", now.encoders())
                      .put("duties", now.duties())));
      last.getAcquire()
          .put("pwm_steps", board.pwmSteps())
          .put("round_trip_us", RunSummary.percentiles(probe.roundTrips))
          .print(out);
      return;
    }
    out.println(
        String.join(
            ", ",
            Words.count(board.outputs(), "PWM output") + " of " + board.pwmSteps() + " steps",
            Words.count(board.analogInputs(), "analog input"),
            Words.count(board.encoders(), "encoder")));
    probe.run(
        samples,
        goOn::get,
        now -> {
          out.println(
              "analog "
                  + now.analog()
                  + "  encoders "
                  + now.encoders()
                  + "  duties "
                  + now.duties().stream().map(duty -> Numbers.brief(duty, 3)).toList());
          out.flush();
        });
    out.println("Round trip: " + RunSummary.spread(probe.roundTrips));
  }
}
