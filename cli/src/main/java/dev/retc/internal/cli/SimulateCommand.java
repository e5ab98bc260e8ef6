package dev.retc.internal.cli;

import dev.retc.internal.design.Design;
import dev.retc.internal.design.ExpectedNoise;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Keys;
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
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.Rivals;
import dev.retc.internal.study.Saving;
import dev.retc.internal.study.Trial;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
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
    PERIODIC_MPC,
    EVENT,
    GATED;

    /** Picocli also takes a constant by this spelling. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  @Option(
      names = "--steps",
      paramLabel = "K",
      description = "Steps to run (default: ${DEFAULT-VALUE}).")
  private long steps = 500;

  @Option(
      names = "--controller",
      paramLabel = "NAME",
      description = "rollout (default), periodic-mpc, gated, periodic or event.")
  private Kind kind = Kind.ROLLOUT;

  @Option(
      names = "--threshold",
      paramLabel = "T",
      description = {
        "event sends when |x_sent - x|^2 > T |x|^2.",
        "gated sends when that saves more than T (default: the best T)."
      })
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
    if (kind != Kind.GATED && (kind == Kind.EVENT) != (threshold != null)) {
      throw new BadInput(
          "--controller event and --threshold go together; of the others, only gated takes one");
    }
    if (threshold != null && !(threshold >= 0 && Double.isFinite(threshold))) {
      throw new BadInput("--threshold is " + threshold + "; it must be a number, 0 or more");
    }
    ProblemSource source = open(csv, report.page);
    Problem problem = source.problem();

    Policy policy = policy(source);
    Setpoints.warnings(problem, policy.compiled()).forEach(this::warn);
    if (kind == Kind.ROLLOUT) {
      ExpectedNoise.advice(problem).ifPresent(this::advise);
    }
    Map<String, Recording> traces = new LinkedHashMap<>();
    String name = kind.toString().replace('-', ' ');
    // As in a comparison, periodic MPC starts wherever rollout might.
    Problem start = kind == Kind.PERIODIC_MPC ? problem.with(Keys.RECOVER.is(true)) : problem;
    Tally tally = simulate(start, policy, recorded(name, traces));
    Table table = Summaries.addRow(Summaries.table(), name, tally);
    List<String> verdict =
        json && !report.isWanted() ? List.of() : compare(tally, source, table, traces);
    report.write(
        () ->
            new Page(problem, "Simulation over " + Words.count(steps, "step"))
                .table(table.rows(), 1)
                .text(String.join(" ", verdict))
                .text(String.join(" ", Summaries.notes(tally, true)))
                .plots(new TracePlots(problem, traces).all(true)));
    if (json) {
      Summaries.json(tally, true).print(out());
    } else {
      out().println(Words.printable(problem.name()) + ", " + Words.count(steps, "step"));
      table.print(out());
      verdict.forEach(out()::println);
      if (kind == Kind.ROLLOUT || kind == Kind.PERIODIC_MPC) {
        Summaries.printStatuses(tally, out());
      }
      Summaries.notes(tally, true).forEach(out()::println);
      Summaries.printPattern(tally, out());
    }
    if (tally.diverged()) {
      throw new JobFailed("the loop is unstable: the state passed 1e100 at step " + tally.steps());
    }
  }

  private Policy policy(ProblemSource source) {
    Problem problem = source.problem();
    return switch (kind) {
      case ROLLOUT -> Policies.rollout(problem, source.controller());
      case PERIODIC_MPC ->
          Policies.rollout(
              problem, Rivals.periodicMpc(source.design(), problem.basePeriod()).compile());
      case PERIODIC -> Policies.periodic(problem, Periodic.best(problem));
      case EVENT ->
          Policies.eventTriggered(
              problem, Periodic.best(problem), Objects.requireNonNull(threshold));
      case GATED -> {
        Periodic periodic = Periodic.best(problem);
        if (threshold == null) {
          threshold = Rivals.bestGate(problem, periodic, new Trial(steps, 1));
          advise("the best threshold is " + Numbers.brief(threshold));
        }
        yield Policies.gated(problem, periodic, threshold);
      }
    };
  }

  private Tally simulate(Problem problem, Policy policy, Consumer<Step> recording) {
    if (csv == null) {
      return Simulator.run(problem, policy, steps, recording);
    }
    return OutputFile.text(
        csv,
        file ->
            Simulator.run(problem, policy, steps, new TraceCsv(file, problem).andThen(recording)));
  }

  /** Adds periodic MPC to the table and the traces, and returns the verdict against it. */
  private List<String> compare(
      Tally tally, ProblemSource source, Table table, Map<String, Recording> traces) {
    if (kind == Kind.PERIODIC_MPC) {
      return List.of();
    }
    Design design;
    try {
      design = source.design();
    } catch (BadInput | JobFailed e) {
      return List.of("Periodic MPC cannot be run for comparison: " + e.getMessage());
    }
    Saving saving = Saving.of(Outcome.of(tally), new Rivals(design, new Trial(steps, 1)));
    saving.periodic().runs().forEach(run -> Summaries.addRow(table, "periodic mpc", run));
    saving.periodic().first().ifPresent(trace -> traces.put("periodic mpc", trace));
    return saving.verdict(kind == Kind.ROLLOUT ? "Rollout" : "The " + kind + " controller");
  }

  private Consumer<Step> recorded(String name, Map<String, Recording> traces) {
    return report.isWanted() ? traces.computeIfAbsent(name, unused -> new Recording()) : step -> {};
  }
}
