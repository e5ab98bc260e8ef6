package dev.retc.internal.cli;

import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.supervisor.RunReport;
import dev.retc.internal.host.supervisor.Supervisor;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.report.Page;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What run and record share: a loop on a board or a virtual one, its console and its live view. */
abstract class LoopCommand extends ProblemCommand {
  private static final int HIGHEST_PORT = 65_535;

  @Option(
      names = "--port",
      paramLabel = "DEVICE",
      description = "The board's serial port; see retc ports.")
  private String port = "";

  @Option(
      names = "--virtual",
      description = "Use an emulated board with the problem's plant on it.")
  boolean virtual;

  @Option(
      names = "--unpaced",
      description = "With --virtual: tick as fast as the loop goes, never late.")
  private boolean unpaced;

  @Option(
      names = "--cpu",
      paramLabel = "N",
      description = "The CPU for the loop (default: the last).")
  private @Nullable Integer cpu;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Save a row for each step, as it runs.")
  @Nullable Path csv;

  @Option(names = "--json", description = "Print the totals as one JSON object.")
  private boolean json;

  @Option(names = "--view", description = "Serve a live page of the run, and print its address.")
  private boolean view;

  @Option(
      names = "--view-port",
      paramLabel = "N",
      description = "Serve that page on this port (default: any free one).")
  private @Nullable Integer viewPort;

  @Mixin ReportOptions report = new ReportOptions();

  /** Runs a job to its end, and prints its summary. */
  void execute(Job job, RunOptions options) {
    Supervisor supervisor = new Supervisor(job, options);
    RunConsole console = new RunConsole(job, options.steps(), supervisor, err());
    Runtime.getRuntime().addShutdownHook(new Thread(Interruption.hook(console::stop)));
    if (Interruption.ownsJvm()) {
      console.listen();
    }
    RunReport result =
        view || viewPort != null
            ? watched(job, supervisor, console)
            : summarised(
                new RunSummary(job, supervisor.run(Optional.ofNullable(csv), console), virtual),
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
    summary.advice().ifPresent(this::advise);
    report.write(() -> summary.page(console.recording));
    return summary.report();
  }

  private RunReport watched(Job job, Supervisor supervisor, RunConsole console) {
    try (Scope scope = new Scope(viewPort == null ? 0 : viewPort, console::page)) {
      console.note("View the run at " + scope.address());
      RunSummary summary;
      try {
        summary = new RunSummary(job, supervisor.run(Optional.ofNullable(csv), console), virtual);
      } catch (JobFailed e) {
        scope.endWith(
            new Page(job.problem(), "Never started").fault(String.valueOf(e.getMessage())));
        throw e;
      }
      scope.endWith(summary.page(console.recording));
      RunReport result = summarised(summary, console);
      console.linger("The run stays at " + scope.address() + " until you press Enter.");
      return result;
    }
  }

  RunOptions options(long steps) {
    report.check();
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
