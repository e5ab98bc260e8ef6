package dev.retc.internal.cli;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.ExpectedNoise;
import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.supervisor.Preflight;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Setpoints;
import picocli.CommandLine.Command;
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
final class RunCommand extends LoopCommand {
  @Option(
      names = "--steps",
      paramLabel = "K",
      description = "Steps to run (default: until stopped).")
  private long steps = Long.MAX_VALUE;

  @Override
  public void run() {
    RunOptions options = options(steps);
    ProblemSource given = open(csv, report.page);
    ProblemSource source = given.delayed(given.problem().hardware().delay());
    Problem problem = source.problem();
    Preflight.check(problem, options, this::warn);
    CompiledController compiled = source.controller();
    ExpectedNoise.advice(problem).ifPresent(this::advise);
    Setpoints.warnings(problem, compiled).forEach(this::warn);
    execute(new Job.ClosedLoop(problem, compiled), options);
  }
}
