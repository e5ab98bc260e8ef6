package dev.retc.internal.cli;

import dev.retc.internal.host.exchange.Experiment;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.supervisor.Preflight;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.OutputBounds;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.RigReader;
import dev.retc.internal.problem.Section;
import dev.retc.internal.problem.Settings;
import dev.retc.internal.sim.TraceCsv;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "record",
    description = {
      "Record a plant in open loop, for retc identify.",
      "The problem needs only its period, its wiring and its limits."
    },
    footer = {
      "  retc record rig.toml --port /dev/ttyACM0 --csv log.csv --view",
      "  retc record examples/heater.toml --virtual --unpaced --signal steps --csv log.csv"
    })
final class RecordCommand extends LoopCommand {
  /**
   * By default a random level stays for about so many steps, and each input makes so many steps.
   */
  private static final int RANDOM_HOLD = 30;

  private static final int STEPS_OF_EACH = 5;

  @Option(
      names = "--steps",
      paramLabel = "K",
      description = "Steps to record (default: ${DEFAULT-VALUE}).")
  private long steps = 1500;

  @Option(names = "--signal", paramLabel = "FORM", description = "random (default) or steps.")
  private Experiment.Signal signal = Experiment.Signal.RANDOM;

  @Option(
      names = "--amplitude",
      paramLabel = "SHARE",
      description = "Of the way from the safe input to its limits (default: ${DEFAULT-VALUE}).")
  private double amplitude = 0.7;

  @Option(
      names = "--hold",
      paramLabel = "K",
      description = "The usual steps on one level; about a time constant is good.")
  private @Nullable Integer hold;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Of the random signal (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public void run() {
    RunOptions options = options(steps);
    if (csv == null) {
      throw new BadInput("give --csv LOG, the file to record into");
    }
    if (!(amplitude > 0 && amplitude <= 1)) {
      throw new BadInput("--amplitude is " + amplitude + "; write a share above 0, up to 1");
    }
    Problem problem = rig(openIncomplete(csv, report.page));
    Preflight.checkWiring(problem, options);
    int usual =
        signal == Experiment.Signal.RANDOM
            ? RANDOM_HOLD
            : (int) Math.min(1e6, Math.ceil((double) steps / (STEPS_OF_EACH * problem.inputs())));
    Experiment experiment =
        new Experiment(
            signal, amplitude, hold == null ? usual : (int) atLeast(1, hold, "--hold"), seed);
    tell(
        "Recording %s, which take %s s."
            .formatted(
                Words.count(steps, "step"),
                Numbers.brief((double) steps * problem.periodFor("a board"), 3)));
    execute(new Job.OpenLoop(problem, experiment), options);
    advise(
        "next: retc identify %s --inputs %s --outputs %s%s --out PROBLEM"
            .formatted(
                Words.printable(csv.toString()),
                TraceCsv.numbered("u", problem.inputs()),
                TraceCsv.numbered("y", problem.outputs()),
                problem.hardware().disturbances().isEmpty()
                    ? ""
                    : " --disturbances " + TraceCsv.numbered("d", problem.disturbances())));
  }

  /** No model is trusted here, so the trips that need one are off. */
  private Problem rig(Settings given) {
    if (virtual && !RigReader.hasPlant(given)) {
      throw given.error(
          Section.SCENARIO,
          "has no plant for the virtual board; add [scenario.plant], or give --port");
    }
    Problem problem =
        RigReader.read(given.with(List.of(Keys.TRIP.is(false))).without(List.of(Keys.SETPOINTS)));
    if (IntStream.range(0, problem.inputs())
        .anyMatch(q -> !Double.isFinite(problem.inputRange(q).width()))) {
      throw problem.error(
          Keys.U_MAX, "and u_min must bound each input, since an experiment moves within them");
    }
    Set<String> watched =
        OutputBounds.of(problem).stream().map(HalfSpace::key).collect(Collectors.toSet());
    problem.constraints().states().stream()
        .map(HalfSpace::key)
        .filter(key -> !watched.contains(key))
        .findFirst()
        .ifPresent(
            key ->
                warn(Words.printable(key) + " is not measured, so only --amplitude can keep it"));
    return problem;
  }
}
