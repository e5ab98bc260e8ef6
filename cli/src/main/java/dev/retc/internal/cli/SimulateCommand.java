package dev.retc.internal.cli;

import dev.retc.internal.design.Periodic;
import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.TracePlots;
import dev.retc.internal.sim.Policies;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.sim.TraceCsv;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Run a controller in closed loop with the problem's plant.",
    footer = {
      "  retc simulate examples/two-mass-spring.toml",
      "  retc simulate examples/aircraft.toml --steps 200 --csv trace.csv",
      "  retc simulate examples/two-mass-spring.toml --controller event --threshold 0.765 --json"
    })
final class SimulateCommand extends ProblemCommand {
  enum Kind {
    ROLLOUT,
    PERIODIC,
    EVENT
  }

  @Option(
      names = "--steps",
      paramLabel = "K",
      description = "Steps to run (default: ${DEFAULT-VALUE}).")
  private long steps = 500;

  @Option(
      names = "--controller",
      paramLabel = "NAME",
      description = "rollout (default), periodic or event.")
  private Kind kind = Kind.ROLLOUT;

  @Option(
      names = "--threshold",
      paramLabel = "T",
      description = "The event controller sends when |x_sent - x|^2 > T |x|^2.")
  private @Nullable Double threshold;

  @Option(names = "--csv", paramLabel = "FILE", description = "Save a row for each step.")
  private @Nullable Path csv;

  @Option(names = "--json", description = "Print the totals as one JSON object.")
  private boolean json;

  @Mixin private ReportOptions report = new ReportOptions();

  @Override
  public void run() {
    report.check();
    atLeast(1, steps, "--steps");
    if ((kind == Kind.EVENT) != (threshold != null)) {
      throw new BadInput("--controller event and --threshold go together; give both or neither");
    }
    if (threshold != null && !(threshold >= 0 && Double.isFinite(threshold))) {
      throw new BadInput("--threshold is " + threshold + "; it must be a number, 0 or more");
    }
    ProblemSource source = open(csv, report.page);
    Problem problem = source.problem();
    Policy policy = policy(source);
    Setpoints.warnings(problem).forEach(this::warn);
    Map<String, Recording> traces = new LinkedHashMap<>();
    String name = kind.name().toLowerCase(Locale.ROOT);
    Tally tally = simulate(problem, policy, recorded(name, traces));
    Table table = Summaries.addRow(Summaries.table(), name, tally);
    Optional<Tally> baseline = baseline(problem, traces);
    baseline.ifPresent(periodic -> Summaries.addRow(table, "periodic", periodic));
    report.write(
        () ->
            new Page(problem, "Simulation over " + Words.count(steps, "step"))
                .table(table.rows(), 1)
                .plots(List.of(TracePlots.cumulativeCost(traces)))
                .plots(TracePlots.signals(problem, Objects.requireNonNull(traces.get(name)))));
    if (json) {
      Summaries.json(tally).print(out());
    } else {
      out().println(Words.printable(problem.name()) + ", " + Words.count(steps, "step"));
      table.print(out());
      baseline.ifPresent(periodic -> printGain(tally, periodic));
      if (kind == Kind.ROLLOUT) {
        Summaries.printStatuses(tally, out());
      }
      Summaries.printPattern(tally, out());
    }
    if (tally.diverged()) {
      throw new JobFailed("the loop is unstable: the state passed 1e100 at step " + tally.steps());
    }
  }

  private Policy policy(ProblemSource source) {
    if (kind == Kind.ROLLOUT) {
      return Policies.rollout(source.problem(), source.controller());
    }
    Periodic periodic = Periodic.best(source.problem());
    return threshold == null
        ? Policies.periodic(source.problem(), periodic)
        : Policies.eventTriggered(source.problem(), periodic, threshold);
  }

  private Tally simulate(Problem problem, Policy policy, Consumer<Step> recording) {
    if (csv == null) {
      return Simulator.run(problem, policy, steps, recording);
    }
    return OutputFile.text(
        csv,
        file ->
            Simulator.run(
                problem,
                policy,
                steps,
                new TraceCsv(file, problem.states(), problem.inputs()).andThen(recording)));
  }

  /** The periodic controller's run, where it is shown beside another's. */
  private Optional<Tally> baseline(Problem problem, Map<String, Recording> traces) {
    if (kind == Kind.PERIODIC || (json && !report.isWanted())) {
      return Optional.empty();
    }
    Policy periodic = Policies.periodic(problem, Periodic.best(problem));
    return Optional.of(Simulator.run(problem, periodic, steps, recorded("periodic", traces)));
  }

  private Consumer<Step> recorded(String name, Map<String, Recording> traces) {
    return report.isWanted() ? traces.computeIfAbsent(name, unused -> new Recording()) : step -> {};
  }

  private void printGain(Tally tally, Tally periodic) {
    double change = 100 * (tally.cost() / periodic.cost() - 1);
    if (Double.isFinite(change) && Math.abs(change) >= 0.005 && !periodic.diverged()) {
      String amount = Numbers.brief(Math.abs(change), 3) + (change < 0 ? " % below" : " % above");
      out().println("The cost is " + amount + " the periodic controller's.");
    }
  }
}
