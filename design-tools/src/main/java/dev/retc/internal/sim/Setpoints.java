package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Warns of setpoints at which the plant cannot rest. */
public final class Setpoints {
  private static final double SAME = 1e-6;

  private static final int MOST_WARNINGS = 3;

  /** Keeps a table of millions of rows from taking seconds. */
  private static final int MOST_CHECKS = 100_000;

  private final Controller controller;
  private final Problem problem;

  /** Judges by what this controller can reach, with its margins for errors. */
  public Setpoints(Problem problem, CompiledController compiled) {
    this.problem = problem;
    controller = compiled.newController();
  }

  /** Returns a warning for the first few of the scenario's setpoints that are out of reach. */
  public static List<String> warnings(Problem problem) {
    return warnings(problem, () -> Compilation.observerOnly(problem, Periodic.best(problem)));
  }

  /** The same for a given controller. */
  public static List<String> warnings(Problem problem, CompiledController compiled) {
    return warnings(problem, () -> compiled);
  }

  private static List<String> warnings(Problem problem, Supplier<CompiledController> compiled) {
    if (problem.scenario().setpoints().isEmpty()) {
      return List.of();
    }
    Setpoints check = new Setpoints(problem, compiled.get());
    return problem.scenario().setpoints().stream()
        .limit(MOST_CHECKS)
        .flatMap(
            event ->
                check
                    .warning(event.value())
                    .map(text -> "at step " + event.step() + ", " + text)
                    .stream())
        .limit(MOST_WARNINGS)
        .toList();
  }

  public Optional<String> warning(double[] setpoint) {
    controller.setPartialSetpoint(setpoint);
    double size =
        DoubleStream.concat(Arrays.stream(setpoint), Arrays.stream(problem.origin().y()))
            .map(Math::abs)
            .filter(y -> y > 0)
            .max()
            .orElse(0);
    double[] nearest =
        IntStream.range(0, setpoint.length)
            .mapToDouble(controller::targetOutput)
            .map(y -> Math.abs(y) < 1e-12 * size ? 0 : y)
            .toArray();
    if (IntStream.range(0, setpoint.length)
        .allMatch(i -> !(Math.abs(nearest[i] - setpoint[i]) > SAME * size))) {
      return Optional.empty();
    }
    return Optional.of(
        "the setpoint "
            + Numbers.brief(setpoint)
            + " is unreachable: the plant cannot rest there"
            + " within its constraints"
            + (problem.tuning().errorBounds().isPresent() ? " and their margins for errors" : "")
            + ". Steering to the nearest that it can, "
            + Numbers.brief(nearest));
  }
}
