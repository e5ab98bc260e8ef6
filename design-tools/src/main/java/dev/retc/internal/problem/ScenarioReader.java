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
    if (model.plant().disturbances() == 0 && settings.has(Keys.DISTURBANCES)) {
      throw settings.error(
          Keys.DISTURBANCES,
          "needs plant.Bd, which says how it acts; for one that is not measured, write [[scenario.load]]");
    }
    return new Scenario(
        new TruePlantReader(settings, model.plant()).read(hardware),
        profile(settings, model, Keys.SETPOINTS, Keys.SETPOINT_Y, model.signals().outputs()),
        profile(
                settings,
                model,
                Keys.DISTURBANCES,
                Keys.DISTURBANCE_D,
                model.signals().disturbances())
            .filled(model.operatingPoint().d()),
        events(settings, Keys.PUSHES, Keys.PUSH_X, n),
        events(settings, Keys.LOADS, Keys.LOAD_U, m),
        settings.find(Keys.PROCESS_NOISE).orElse(new SimpleMatrix(n, n)),
        settings.find(Keys.SHOCK_CHANCE).orElse(1.0),
        settings.find(Keys.MEASUREMENT_NOISE).orElse(new SimpleMatrix(p, p)),
        Losses.read(settings),
        settings.find(Keys.SEED).orElse(0L),
        settings
            .find(Keys.DELAY)
            .orElse(hardware.isWired() || settings.has(Keys.LINK_DELAY) ? hardware.delay() : 0),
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

  /** Reads tables, or the CSV file in their place. */
  private static Events profile(
      Settings settings,
      Problem.Model model,
      Key<List<Table>> key,
      Key<double[]> field,
      List<Signals.Signal> signals) {
    return settings
        .timeSeries(key)
        .map(table -> new SignalTable(settings, key, table).events(signals, model.plant().period()))
        .orElseGet(() -> events(settings, key, field, signals.size()));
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
