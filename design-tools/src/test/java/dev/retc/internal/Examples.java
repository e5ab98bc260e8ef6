package dev.retc.internal;

import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.Settings;
import dev.retc.internal.problem.State;
import dev.retc.internal.problem.StatesFile;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.Tally;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The example problems and their reference results. */
public final class Examples {
  public static final String ALL = "dev.retc.internal.Examples#names";
  public static final Path ROOT = Path.of(System.getProperty("retc.root", ".."));

  private Examples() {}

  public static List<String> names() {
    return List.of(
        "two-mass-spring",
        "two-mass-spring-constrained",
        "batch-reactor",
        "batch-reactor-constrained",
        "aircraft",
        "quadcopter",
        "rotary-pendulum",
        "servo");
  }

  public static Problem problem(String name, String... overrides) {
    return ProblemReader.read(ROOT.resolve("examples/" + name + ".toml")).overridden(overrides);
  }

  /** Returns a file of the tests' resources, as in "noise/motor.toml". */
  public static Path resource(String file) {
    return ROOT.resolve("design-tools/src/test/resources/" + file);
  }

  /** The names of all files in examples/. */
  public static List<String> every() {
    return Stream.of(ROOT.resolve("examples").toFile().list())
        .filter(file -> file.endsWith(".toml"))
        .map(file -> file.replace(".toml", ""))
        .sorted()
        .toList();
  }

  public static Problem parse(String toml) {
    return ProblemReader.read(Settings.parse(toml, Path.of("test.toml")));
  }

  /** Leaves out the keys that start with one of the prefixes. */
  public static Problem without(Problem problem, String... prefixes) {
    return parse(
        problem
            .settings()
            .toToml()
            .lines()
            .filter(line -> Stream.of(prefixes).noneMatch(line::startsWith))
            .collect(Collectors.joining("\n")));
  }

  public static Path expected(String file) {
    return resource("expected/" + file);
  }

  public static List<State> states(String name) {
    return StatesFile.read(expected(name + ".csv"), problem(name));
  }

  public static Tally rollout(Problem problem, int steps, Consumer<Step> trace) {
    return Simulator.run(
        problem, Policy.rollout(problem, Design.of(problem).compile()), steps, trace);
  }

  public static Tally rollout(Problem problem, int steps) {
    return rollout(problem, steps, step -> {});
  }
}
