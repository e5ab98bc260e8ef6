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
import java.util.stream.IntStream;

/** Warns of setpoints at which the plant cannot rest. */
public final class Setpoints {
  private static final double SAME = 1e-6;

  private final Controller controller;

  public Setpoints(Problem problem) {
    CompiledController compiled = Compilation.observerOnly(problem, Periodic.best(problem));
    controller = compiled.newController();
  }

  /** Returns a warning for each of the scenario's setpoints that is out of reach. */
  public static List<String> warnings(Problem problem) {
    if (problem.scenario().setpoints().isEmpty()) {
      return List.of();
    }
    Setpoints check = new Setpoints(problem);
    return problem.scenario().setpoints().stream()
        .flatMap(
            event ->
                check
                    .warning(event.value())
                    .map(text -> "at step " + event.step() + ", " + text)
                    .stream())
        .toList();
  }

  public Optional<String> warning(double[] setpoint) {
    controller.setSetpoint(setpoint);
    double size = Arrays.stream(setpoint).map(Math::abs).max().orElseThrow();
    double[] nearest =
        IntStream.range(0, setpoint.length)
            .mapToDouble(controller::targetOutput)
            .map(y -> Math.abs(y) < 1e-12 * size ? 0 : y)
            .toArray();
    if (IntStream.range(0, setpoint.length)
        .allMatch(i -> Math.abs(nearest[i] - setpoint[i]) <= SAME * size)) {
      return Optional.empty();
    }
    return Optional.of(
        "the setpoint "
            + Numbers.brief(setpoint)
            + " is unreachable: the plant cannot rest there"
            + " within its constraints. Steering to the nearest that it can, "
            + Numbers.brief(nearest));
  }
}
