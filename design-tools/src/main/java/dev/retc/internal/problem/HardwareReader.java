package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the [hardware] section. */
final class HardwareReader {
  private final Set<String> used = new HashSet<>();

  private HardwareReader() {}

  static Hardware read(Settings settings) {
    List<Hardware.Output> outputs = new ArrayList<>();
    List<Hardware.Sensor> sensors = new ArrayList<>();
    List<Hardware.Sensor> disturbances = new ArrayList<>();
    if (Stream.of(Keys.WIRED_OUTPUTS, Keys.WIRED_INPUTS, Keys.WIRED_DISTURBANCES)
        .anyMatch(key -> !settings.find(key).orElse(List.of()).isEmpty())) {
      HardwareReader reader = new HardwareReader();
      tables(settings, Keys.WIRED_OUTPUTS, settings.sizes().inputs(), "input of the plant")
          .forEach(table -> outputs.add(reader.output(table, outputs.size())));
      tables(settings, Keys.WIRED_INPUTS, settings.sizes().outputs(), "measurement")
          .forEach(table -> sensors.add(reader.sensor(table)));
      if (settings.has(Keys.WIRED_DISTURBANCES)) {
        tables(
                settings,
                Keys.WIRED_DISTURBANCES,
                settings.sizes().disturbances(),
                "column of plant.Bd")
            .forEach(table -> disturbances.add(reader.sensor(table)));
      }
    }
    return new Hardware(
        delay(settings),
        settings.find(Keys.BAUD).orElse(Hardware.DEFAULT_BAUD),
        List.copyOf(outputs),
        List.copyOf(sensors),
        List.copyOf(disturbances),
        trip(settings));
  }

  private static int delay(Settings settings) {
    Optional<Boolean> immediate = settings.find(Keys.MODE).map("immediate"::equals);
    int delay = settings.find(Keys.LINK_DELAY).orElse(immediate.orElse(false) ? 0 : 1);
    if (immediate.isPresent() && immediate.get() != (delay == 0)) {
      throw settings.error(
          Keys.LINK_DELAY,
          "contradicts hardware.mode, since \"immediate\" is a delay of 0; keep one of them");
    }
    return delay;
  }

  private static Hardware.Trip trip(Settings settings) {
    double[] lowest = limits(settings, Keys.TRIP_MIN, Double.NEGATIVE_INFINITY);
    double[] highest = limits(settings, Keys.TRIP_MAX, Double.POSITIVE_INFINITY);
    if (!IntStream.range(0, lowest.length).allMatch(i -> lowest[i] < highest[i])) {
      throw settings.error(Keys.TRIP_MAX, "must be above hardware.trip_min for each measurement");
    }
    return new Hardware.Trip(settings.find(Keys.TRIP).orElse(true), lowest, highest);
  }

  private static double[] limits(Settings settings, Key<double[]> key, double none) {
    return settings
        .find(key)
        .orElseGet(
            () -> DoubleStream.generate(() -> none).limit(settings.sizes().outputs()).toArray());
  }

  private static List<Table> tables(
      Settings settings, Key<List<Table>> key, int count, String thing) {
    List<Table> tables = settings.find(key).orElse(List.of());
    if (tables.size() != count) {
      throw settings.error(
          key,
          "appears %s; write [[%s]] once for each %s, %s in all"
              .formatted(Words.count(tables.size(), "time"), key, thing, count));
    }
    return tables;
  }

  private Hardware.Output output(Table table, int position) {
    int channel = table.find(Keys.PWM_CHANNEL).orElse(position + 1);
    claim("PWM output " + channel, table, Keys.PWM_CHANNEL);
    double offset = table.find(Keys.OFFSET).orElse(0.0);
    Hardware.Output output =
        new Hardware.Output(
            channel - 1,
            table.find(Keys.DIRECTION).orElse(false),
            table.get(Keys.GAIN, "5"),
            offset,
            table.find(Keys.SAFE).orElse(offset),
            table.find(Keys.DEAD_ZONE).orElse(0.0),
            table.find(Keys.HOLDING_FRICTION).stream()
                .mapToDouble(Double::doubleValue)
                .findFirst());
    if (output.safe() < output.lowest() || output.safe() > output.highest()) {
      throw table.error(
          Keys.SAFE,
          "is beyond what this output can give; write a value from %s to %s"
              .formatted(Numbers.brief(output.lowest()), Numbers.brief(output.highest())));
    }
    return output;
  }

  private Hardware.Sensor sensor(Table table) {
    String name = table.get(Keys.PIN, "\"A0\"").strip().toUpperCase(Locale.ROOT);
    if (!name.matches("A\\d{1,2}|E[1-9]\\d?")) {
      throw table.error(
          Keys.PIN,
          "is "
              + Words.quote(name)
              + "; write an analog pin like \"A0\" or an encoder like \"E1\"");
    }
    claim(name, table, Keys.PIN);
    boolean encoder = name.startsWith("E");
    return new Hardware.Sensor(
        encoder,
        Integer.parseInt(name.substring(1)) - (encoder ? 1 : 0),
        table.get(Keys.GAIN, "0.0049"),
        table.find(Keys.OFFSET).orElse(0.0),
        table.find(Keys.ABSOLUTE).orElse(false));
  }

  private void claim(String channel, Table table, Key<?> key) {
    if (!used.add(channel)) {
      throw table.error(
          key, "uses " + channel + " a second time; give each signal a channel of its own");
    }
  }
}
