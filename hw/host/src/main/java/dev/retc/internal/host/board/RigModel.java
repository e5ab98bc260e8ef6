package dev.retc.internal.host.board;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.problem.TruePlant;
import dev.retc.internal.sim.Friction;
import dev.retc.internal.sim.TrueStates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A problem's true plant, wiring and events as deviations from the operating point, in the plain
 * numbers that hw/rig/plant.c reads.
 */
public final class RigModel {
  /** A continuous plant moves this often in a period, so that it feels an update between ticks. */
  private static final int SLICES = 20;

  private RigModel() {}

  public static String of(Problem problem) {
    Hardware hardware = problem.hardware();
    if (!hardware.isWired()) {
      throw problem.error(
          Keys.WIRED_OUTPUTS,
          "is missing, and the rig needs the wiring; add it as in examples/rc-circuit.toml");
    }
    Scenario scenario = problem.scenario();
    TruePlant truth = scenario.truth();
    double period = problem.periodFor("the rig");
    int slices = truth.linear().continuous() && truth.pastInputs().count() == 0 ? SLICES : 1;
    Problem.Plant sliced = truth.linear().withPeriod(period / slices);
    Sampled slice = Sampled.of(sliced, truth.pastInputs());
    int n = slice.states();
    TrueStates states = TrueStates.of(problem);
    List<String> events = events(scenario, states, n);
    List<String> lines = new ArrayList<>();
    lines.add(
        line(
            n,
            problem.inputs(),
            problem.outputs(),
            events.size(),
            slices,
            Math.rint(1e6 * period)));
    lines.add(line(states.start(problem)));
    Arrays.stream(slice.a().concatColumns(slice.b()).toArray2())
        .forEach(row -> lines.add(line(row)));
    IntStream.range(0, problem.inputs()).forEach(q -> lines.addAll(drive(problem, sliced, q, n)));
    for (int i = 0; i < problem.outputs(); i++) {
      Hardware.Sensor sensor = hardware.sensors().get(i);
      lines.add(
          line(
              sensor.encoder() ? 1 : 0,
              sensor.channel(),
              sensor.gain(),
              sensor.offset() - problem.operatingPoint().y()[i]));
      lines.add(line(Arrays.copyOf(sliced.outputMap().toArray2()[i], n)));
    }
    lines.addAll(events);
    return String.join("\n", lines) + "\n";
  }

  private static List<String> drive(Problem problem, Problem.Plant sliced, int q, int n) {
    Hardware.Output out = problem.hardware().outputs().get(q);
    TruePlant truth = problem.scenario().truth();
    Friction friction = new Friction(problem, sliced, q);
    return List.of(
        line(0, out.channel(), out.gain(), out.offset() - problem.operatingPoint().u()[q]),
        line(truth.deadZone()[q], truth.friction()[q], truth.stiction()[q], friction.speedAtRest),
        line(Arrays.copyOf(friction.speed, n)),
        line(Arrays.copyOf(friction.effect, n)));
  }

  /** Each has its step, 0 for a push, 1 for a load or 2 for a sensor's fault, and its numbers. */
  private static List<String> events(Scenario scenario, TrueStates states, int n) {
    return Stream.of(
            scenario.pushes().stream()
                .map(
                    push ->
                        push.step()
                            + " 0 "
                            + line(
                                Arrays.copyOf(
                                    Matrices.apply(states.fromModel(), push.value()), n))),
            scenario.loads().stream().map(load -> load.step() + " 1 " + line(load.value())),
            scenario.truth().faults().stream()
                .map(
                    fault ->
                        fault.step()
                            + " 2 "
                            + line(fault.kind().ordinal(), fault.sensor(), fault.other())))
        .flatMap(kind -> kind)
        .toList();
  }

  private static String line(double... numbers) {
    return Arrays.stream(numbers).mapToObj(Numbers::exact).collect(Collectors.joining(" "));
  }
}
