package dev.retc.internal.cli;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.ExpectedNoise;
import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.design.Workload;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.supervisor.Preflight;
import dev.retc.internal.host.supervisor.RunReport;
import dev.retc.internal.host.supervisor.Supervisor;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.sim.Setpoints;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = {
      "Control a plant in real time, through a board or a virtual one.",
      "While it runs, type a setpoint (numbers, then Enter), or q or Ctrl-C to stop."
    },
    footer = {
      "  retc run examples/dc-motor.toml --virtual --steps 500",
      "  retc run examples/rc-circuit.toml --port /dev/ttyACM0 --csv trace.csv"
    })
final class RunCommand extends ProblemCommand {
  private static final int HIGHEST_PORT = 65_535;

  @Option(
      names = "--port",
      paramLabel = "DEVICE",
      description = "The board's serial port; see retc ports.")
  private String port = "";

  @Option(
      names = "--virtual",
      description = "Use an emulated board with the problem's plant on it.")
  private boolean virtual;

  @Option(
      names = "--unpaced",
      description = "With --virtual: tick as fast as the loop goes, never late.")
  private boolean unpaced;

  @Option(
      names = "--steps",
      paramLabel = "K",
      description = "Steps to run (default: until stopped).")
  private long steps = Long.MAX_VALUE;

  @Option(
      names = "--cpu",
      paramLabel = "N",
      description = "The CPU for the loop (default: the last).")
  private @Nullable Integer cpu;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Save a row for each step, as it runs.")
  private @Nullable Path csv;

  @Option(names = "--json", description = "Print the totals as one JSON object.")
  private boolean json;

  @Option(names = "--view", description = "Serve a live page of the run, and print its address.")
  private boolean view;

  @Option(
      names = "--view-port",
      paramLabel = "N",
      description = "Serve that page on this port (default: any free one).")
  private @Nullable Integer viewPort;

  @Mixin private ReportOptions report = new ReportOptions();

  @Override
  public void run() {
    report.check();
    RunOptions options = options();
    ProblemSource given = open(csv, report.page);
    ProblemSource source = given.delayed(!given.problem().hardware().immediate());
    Problem problem = source.problem();
    Preflight.check(problem, options, this::warn);
    CompiledController compiled = source.controller();
    ExpectedNoise.advice(problem).ifPresent(this::advise);
    Setpoints.warnings(problem, compiled).forEach(this::warn);

    Supervisor supervisor = new Supervisor(new Workload(problem, compiled, List.of()), options);
    RunConsole console = new RunConsole(problem, compiled, supervisor, err());
    Runtime.getRuntime().addShutdownHook(new Thread(Interruption.hook(console::stop)));
    if (Interruption.ownsJvm()) {
      console.listen();
    }
    RunReport result =
        view || viewPort != null
            ? watched(problem, supervisor, console)
            : summarised(
                new RunSummary(problem, supervisor.run(Optional.ofNullable(csv), console), virtual),
                console);
    if (result.failure().isPresent()) {
      throw new JobFailed(result.failure().get());
    }
  }

  private RunReport summarised(RunSummary summary, RunConsole console) {
    if (json) {
      summary.json().print(out());
    } else {
      summary.print(out());
    }
    out().flush();
    report.write(() -> summary.page(console.recording));
    return summary.report();
  }

  private RunReport watched(Problem problem, Supervisor supervisor, RunConsole console) {
    try (Scope scope = new Scope(viewPort == null ? 0 : viewPort, console::page)) {
      console.note("View the run at " + scope.address());
      RunSummary summary;
      try {
        summary =
            new RunSummary(problem, supervisor.run(Optional.ofNullable(csv), console), virtual);
      } catch (JobFailed e) {
        scope.endWith(new Page(problem, "Never started").fault(String.valueOf(e.getMessage())));
        throw e;
      }
      scope.endWith(summary.page(console.recording));
      RunReport result = summarised(summary, console);
      console.linger("The run stays at " + scope.address() + " until you press Enter.");
      return result;
    }
  }

  private RunOptions options() {
    if (viewPort != null && (viewPort < 1 || viewPort > HIGHEST_PORT)) {
      throw new BadInput("--view-port is " + viewPort + "; write a port from 1 to " + HIGHEST_PORT);
    }
    if (virtual != port.isEmpty()) {
      throw new BadInput("give either --port DEVICE or --virtual; retc ports lists the devices");
    }
    if (unpaced && !virtual) {
      throw new BadInput("--unpaced needs --virtual, since a real board is its own clock");
    }
    return new RunOptions(
        port,
        atLeast(1, steps, "--steps"),
        !unpaced,
        cpu == null ? -1 : (int) atLeast(0, cpu, "--cpu"));
  }
}
