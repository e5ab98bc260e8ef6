package dev.retc.internal.host.board;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Events;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.PastInputs;
import dev.retc.internal.problem.Plant;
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
import org.ejml.simple.SimpleMatrix;

/**
 * A problem's true plant, wiring and events as deviations from the operating point, in the plain
 * numbers that hw/rig/plant.c reads. There the disturbances are further states, which only pushes
 * change.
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
    TruePlant truth = problem.scenario().truth();
    double period = problem.periodFor("the rig");
    PastInputs past = PastInputs.of(truth.linear());
    int slices = truth.linear().continuous() && past.count() == 0 ? SLICES : 1;
    Plant sliced = truth.linear().withPeriod(period / slices);
    Sampled slice = Sampled.of(sliced, past);
    int n = slice.states() + problem.disturbances();
    TrueStates states = TrueStates.of(problem);
    List<String> events = events(problem, states, n);
    List<String> lines = new ArrayList<>();
    lines.add(
        line(
            n,
            problem.inputs(),
            problem.outputs() + hardware.disturbances().size(),
            events.size(),
            slices,
            Math.rint(1e6 * period)));
    lines.add(line(Arrays.copyOf(states.start(problem, past), n)));
    SimpleMatrix a = SimpleMatrix.identity(n).combine(0, 0, slice.a().concatColumns(slice.bd()));
    Arrays.stream(a.concatColumns(Matrices.padded(slice.b(), n, problem.inputs())).toArray2())
        .forEach(row -> lines.add(line(row)));
    IntStream.range(0, problem.inputs()).forEach(q -> lines.addAll(drive(problem, sliced, q, n)));
    double[][] outputs = Matrices.padded(past.outputMap(sliced), problem.outputs(), n).toArray2();
    for (int i = 0; i < outputs.length; i++) {
      lines.addAll(sensor(hardware.sensors().get(i), problem.operatingPoint().y()[i], outputs[i]));
    }
    double[][] units = SimpleMatrix.identity(n).toArray2();
    for (int j = 0; j < hardware.disturbances().size(); j++) {
      lines.addAll(
          sensor(
              hardware.disturbances().get(j),
              problem.operatingPoint().d()[j],
              units[slice.states() + j]));
    }
    lines.addAll(events);
    return String.join("\n", lines) + "\n";
  }

  private static List<String> sensor(Hardware.Sensor sensor, double atRest, double[] row) {
    return List.of(
        line(sensor.encoder() ? 1 : 0, sensor.channel(), sensor.gain(), sensor.offset() - atRest),
        line(row));
  }

  private static List<String> drive(Problem problem, Plant sliced, int q, int n) {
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
  private static List<String> events(Problem problem, TrueStates states, int n) {
    Scenario scenario = problem.scenario();
    return Stream.of(
            IntStream.range(0, scenario.disturbances().size()).mapToObj(i -> change(problem, i, n)),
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

  /** The scenario's i-th change of the disturbances, as a push. */
  private static String change(Problem problem, int i, int n) {
    Events events = problem.scenario().disturbances();
    double[] before = i > 0 ? events.get(i - 1).value() : problem.operatingPoint().d();
    double[] push = new double[n];
    System.arraycopy(
        Matrices.minus(events.get(i).value(), before), 0, push, n - before.length, before.length);
    return events.step(i) + " 0 " + line(push);
  }

  private static String line(double... numbers) {
    return Arrays.stream(numbers).mapToObj(Numbers::exact).collect(Collectors.joining(" "));
  }
}
