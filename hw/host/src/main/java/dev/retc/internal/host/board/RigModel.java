package dev.retc.internal.host.board;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * A problem's true plant, wiring, pushes and loads as deviations from the operating point, in the
 * plain numbers that hw/rig/plant.c reads.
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
    Problem.Plant truth = scenario.truth();
    double period = problem.periodFor("the rig");
    OperatingPoint point = problem.operatingPoint();
    int slices = truth.continuous() && problem.pastInputs().count() == 0 ? SLICES : 1;
    Sampled slice = Sampled.of(truth.withPeriod(period / slices), problem.pastInputs());

    StringJoiner lines = new StringJoiner("\n", "", "\n");
    int events = scenario.pushes().size() + scenario.loads().size();
    lines.add(
        line(
            problem.states(),
            problem.inputs(),
            problem.outputs(),
            events,
            slices,
            Math.rint(1e6 * period)));
    lines.add(line(Matrices.minus(problem.initial().x(), point.x())));
    Arrays.stream(slice.a().concatColumns(slice.b()).toArray2())
        .forEach(row -> lines.add(line(row)));
    for (int q = 0; q < problem.inputs(); q++) {
      Hardware.Output out = hardware.outputs().get(q);
      lines.add(line(0, out.channel(), out.gain(), out.offset() - point.u()[q]));
    }
    double[][] outputMap = problem.outputMap().toArray2();
    for (int i = 0; i < outputMap.length; i++) {
      Hardware.Sensor sensor = hardware.sensors().get(i);
      lines.add(
          line(
                  sensor.encoder() ? 1 : 0,
                  sensor.channel(),
                  sensor.gain(),
                  sensor.offset() - point.y()[i])
              + " "
              + line(outputMap[i]));
    }
    scenario
        .pushes()
        .forEach(
            push ->
                lines.add(
                    push.step() + " 0 " + line(Arrays.copyOf(push.value(), problem.states()))));
    scenario.loads().forEach(load -> lines.add(load.step() + " 1 " + line(load.value())));
    return lines.toString();
  }

  private static String line(double... numbers) {
    return Arrays.stream(numbers).mapToObj(Numbers::exact).collect(Collectors.joining(" "));
  }
}
