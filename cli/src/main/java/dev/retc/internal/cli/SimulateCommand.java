package dev.retc.internal.cli;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.ExpectedNoise;
import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.StepResponses;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.sim.TraceCsv;
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.Rivals;
import dev.retc.internal.study.Trial;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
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

    Supplier<Policy> policies = policies(source);
    Policy policy = policies.get();
    Setpoints.warnings(problem, policy.compiled()).forEach(this::warn);
    if (kind == Kind.ROLLOUT) {
      ExpectedNoise.advice(problem).ifPresent(this::advise);
    }

    // As in a comparison, periodic MPC starts wherever rollout might.
    Problem start = kind == Kind.PERIODIC_MPC ? problem.with(Keys.RECOVER.is(true)) : problem;
    Recording trace = new Recording();
    StepResponses responses = new StepResponses(problem, steps);
    Tally tally = simulate(start, policy, report.isWanted() ? responses.andThen(trace) : responses);
    Optional<SimulationSummary> summary =
        json && !report.isWanted()
            ? Optional.empty()
            : Optional.of(summary(source, tally, policies));
    report.write(
        () ->
            summary
                .orElseThrow()
                .page(new Page(problem, "Simulation over " + Words.count(steps, "step")), trace));
    if (json) {
      Summaries.json(tally, true)
          .put("setpoint_steps", ResponseTable.json(problem, responses.responses()))
          .print(out());
    } else {
      out().println(Words.printable(problem.name()) + ", " + Words.count(steps, "step"));
      summary.orElseThrow().print(out());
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

  /** Makes a policy for each run. */
  private Supplier<Policy> policies(ProblemSource source) {
    Problem problem = source.problem();
    if (kind == Kind.ROLLOUT || kind == Kind.PERIODIC_MPC) {
      CompiledController compiled =
          kind == Kind.ROLLOUT
              ? source.controller()
              : Rivals.periodicMpc(source.design(), problem.basePeriod()).compile();
      return () -> Policy.rollout(problem, compiled);
    }
    Baselines baselines = new Baselines(problem);
    if (kind == Kind.PERIODIC) {
      return baselines::periodic;
    }
    double chosen =
        threshold != null ? threshold : Rivals.bestGate(problem, baselines, new Trial(steps, 1));
    if (threshold == null) {
      advise("the best threshold is " + Numbers.brief(chosen));
    }
    return () -> kind == Kind.EVENT ? baselines.eventTriggered(chosen) : baselines.gated(chosen);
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

  private SimulationSummary summary(ProblemSource source, Tally tally, Supplier<Policy> policies) {
    Trial trial = new Trial(steps, 1);
    boolean hasEvents = tally.problem().scenario().hasEvents();
    SimulationSummary summary =
        new SimulationSummary(
            kind.toString().replace('-', ' '),
            tally,
            hasEvents ? trial.run(tally.problem(), policies) : Outcome.of(tally));
    if (kind != Kind.PERIODIC_MPC) {
      summary.judge(
          source, trial, kind == Kind.ROLLOUT ? "Rollout" : "The " + kind + " controller");
    }
    return summary;
  }
}
