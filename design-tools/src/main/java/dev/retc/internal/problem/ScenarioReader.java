package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Reads the [scenario] section. */
final class ScenarioReader {
  private ScenarioReader() {}

  /**
   * A wired plant is simulated with its board's delay and resolution, unless the keys say
   * otherwise.
   */
  static Scenario read(Settings settings, Problem.Model model, Hardware hardware) {
    int n = settings.sizes().states();
    int m = settings.sizes().inputs();
    int p = settings.sizes().outputs();
    return new Scenario(
        new TruePlantReader(settings, model.plant()).read(hardware),
        settings
            .timeSeries(Keys.SETPOINTS)
            .map(
                table ->
                    new SetpointTable(settings, table)
                        .events(model.signals().outputs(), model.plant().period()))
            .orElseGet(() -> events(settings, Keys.SETPOINTS, Keys.SETPOINT_Y, p)),
        events(settings, Keys.PUSHES, Keys.PUSH_X, n),
        events(settings, Keys.LOADS, Keys.LOAD_U, m),
        settings.find(Keys.PROCESS_NOISE).orElse(new SimpleMatrix(n, n)),
        settings.find(Keys.SHOCK_CHANCE).orElse(1.0),
        settings.find(Keys.MEASUREMENT_NOISE).orElse(new SimpleMatrix(p, p)),
        settings.find(Keys.LOSS).orElse(0.0),
        settings.find(Keys.SEED).orElse(0L),
        settings
            .find(Keys.DELAY)
            .map(steps -> steps == 1)
            .orElse(hardware.isWired() && !hardware.immediate()),
        settings
            .find(Keys.INPUT_RESOLUTION)
            .orElse(
                sizes(
                    hardware.outputs().stream().mapToDouble(out -> out.gain() / Hardware.PWM_STEPS),
                    m)),
        settings
            .find(Keys.MEASUREMENT_RESOLUTION)
            .orElse(sizes(hardware.sensors().stream().mapToDouble(Hardware.Sensor::gain), p)));
  }

  private static Events events(
      Settings settings, Key<List<Table>> key, Key<double[]> field, int width) {
    List<Table> tables = settings.find(key).orElse(List.of());
    String zeros = Arrays.toString(new int[width]);
    List<double[]> values = tables.stream().map(table -> table.get(field, zeros)).toList();
    return Events.of(
        tables.stream().mapToLong(table -> table.get(Keys.STEP, "10")).toArray(),
        IntStream.range(0, width)
            .mapToObj(j -> values.stream().mapToDouble(value -> value[j]).toArray())
            .toArray(double[][]::new));
  }

  /** The size of each signal's count; 0 without a wiring. */
  private static double[] sizes(DoubleStream gains, int length) {
    return Arrays.copyOf(gains.map(Math::abs).toArray(), length);
  }
}
