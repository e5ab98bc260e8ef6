package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads the [hardware] section. */
final class HardwareReader {
  private final Set<String> used = new HashSet<>();

  private HardwareReader() {}

  static Hardware read(Settings settings, int inputs, int outputs) {
    boolean immediate =
        settings
            .find("hardware.mode")
            .map(s -> s.choice("tick", "immediate").equals("immediate"))
            .orElse(false);
    int baud =
        settings
            .find("hardware.baud")
            .map(s -> (int) s.whole(300, 20_000_000))
            .orElse(Hardware.DEFAULT_BAUD);
    if (settings.find("hardware.output").isEmpty() && settings.find("hardware.input").isEmpty()) {
      return new Hardware(immediate, baud, List.of(), List.of(), trip(settings, outputs));
    }
    HardwareReader reader = new HardwareReader();
    List<Hardware.Output> wired = new ArrayList<>();
    for (Setting.Table table :
        tables(settings, "hardware.output", inputs, "input of the plant", "direction", "safe")) {
      wired.add(reader.output(table, wired.size()));
    }
    List<Hardware.Sensor> sensors =
        tables(settings, "hardware.input", outputs, "measurement", "absolute").stream()
            .map(reader::sensor)
            .toList();
    return new Hardware(immediate, baud, List.copyOf(wired), sensors, trip(settings, outputs));
  }

  private static Hardware.Trip trip(Settings settings, int outputs) {
    double[] lowest = limits(settings, "hardware.trip_min", outputs, Double.NEGATIVE_INFINITY);
    double[] highest = limits(settings, "hardware.trip_max", outputs, Double.POSITIVE_INFINITY);
    if (!IntStream.range(0, outputs).allMatch(i -> lowest[i] < highest[i])) {
      throw settings.error(
          "hardware.trip_max", "must be above hardware.trip_min for each measurement");
    }
    return new Hardware.Trip(
        settings.find("hardware.trip").map(Setting::flag).orElse(true), lowest, highest);
  }

  private static double[] limits(Settings settings, String key, int outputs, double none) {
    return settings
        .find(key)
        .map(s -> s.bounds(outputs, "measurement"))
        .orElseGet(() -> DoubleStream.generate(() -> none).limit(outputs).toArray());
  }

  private static List<Setting.Table> tables(
      Settings settings, String key, int count, String thing, String... extra) {
    List<String> fields = new ArrayList<>(List.of("channel", "gain", "offset"));
    fields.addAll(List.of(extra));
    List<Setting.Table> tables =
        settings.find(key).map(setting -> setting.tables(fields)).orElse(List.of());
    if (tables.size() != count) {
      throw settings.error(
          key,
          "appears "
              + Words.count(tables.size(), "time")
              + "; write [["
              + key
              + "]] once for each "
              + thing
              + ", "
              + count
              + " in all");
    }
    return tables;
  }

  private Hardware.Output output(Setting.Table table, int position) {
    int channel = table.find("channel").map(s -> (int) s.whole(1, 127)).orElse(position + 1);
    claim("PWM output " + channel, table.whole());
    double offset = offset(table);
    Hardware.Output output =
        new Hardware.Output(
            channel - 1,
            table.find("direction").map(Setting::flag).orElse(false),
            gain(table),
            offset,
            table.find("safe").map(Setting::number).orElse(offset));
    if (output.safe() < output.lowest() || output.safe() > output.highest()) {
      throw table
          .get("safe")
          .error(
              "is beyond what this output can give; write a value from "
                  + Numbers.brief(output.lowest())
                  + " to "
                  + Numbers.brief(output.highest()));
    }
    return output;
  }

  private Hardware.Sensor sensor(Setting.Table table) {
    Setting setting = table.get("channel");
    String name = setting.text().strip().toUpperCase(Locale.ROOT);
    if (!name.matches("A\\d{1,2}|E[1-9]\\d?")) {
      throw setting.error(
          "is "
              + Words.quote(name)
              + "; write an analog pin like \"A0\" or an encoder like \"E1\"");
    }
    claim(name, setting);
    boolean encoder = name.startsWith("E");
    return new Hardware.Sensor(
        encoder,
        Integer.parseInt(name.substring(1)) - (encoder ? 1 : 0),
        gain(table),
        offset(table),
        table.find("absolute").map(Setting::flag).orElse(false));
  }

  private void claim(String channel, Setting where) {
    if (!used.add(channel)) {
      throw where.error(
          "uses " + channel + " a second time; give each signal a channel of its own");
    }
  }

  private static double gain(Setting.Table table) {
    Setting gain = table.get("gain");
    if (gain.number() == 0) {
      throw gain.error("is 0; give the physical value of full duty, or of one count");
    }
    return gain.number();
  }

  private static double offset(Setting.Table table) {
    return table.find("offset").map(Setting::number).orElse(0.0);
  }
}
