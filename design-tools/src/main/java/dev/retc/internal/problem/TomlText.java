package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Turns TOML into {@link Setting}s with known keys and plain Java values, and back. */
final class TomlText {
  /** The parser would make an object of each letter of this, so it only gets a stand-in. */
  private static final Pattern PACKED = Pattern.compile("(?<=, packed = \")[\\w+/=]{200,}+(?=\"})");

  private TomlText() {}

  static Collection<Setting> settings(String whole, Path file) {
    List<String> packed = new ArrayList<>();
    String text =
        PACKED
            .matcher(whole)
            .replaceAll(
                match -> {
                  packed.add(match.group());
                  return Integer.toString(packed.size() - 1);
                });
    TomlParseResult toml = Toml.parse(TomlRepair.repair(text, file.toString()));
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      int line = error.position().line();
      String written = text.lines().skip(line - 1L).findFirst().orElse("").strip();
      throw new BadInput(
          file
              + ":"
              + line
              + ": "
              + Words.quote(written)
              + " is not valid TOML: "
              + Words.printable(String.valueOf(error.getMessage())));
    }
    Map<String, Setting> settings = new LinkedHashMap<>();
    collect(toml, "", file, settings);
    return settings.values().stream().map(setting -> restored(setting, packed)).toList();
  }

  private static Setting restored(Setting setting, List<String> packed) {
    for (int i = 0; i < packed.size(); i++) {
      if (setting.value() instanceof Map<?, ?> map
          && Integer.toString(i).equals(map.get("packed"))) {
        Map<Object, Object> whole = new LinkedHashMap<>(map);
        whole.put("packed", packed.get(i));
        return new Setting(setting.key(), whole, setting.place());
      }
    }
    return setting;
  }

  static String format(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(TomlText::format).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof TimeSeries series) {
      return format(series.toTable());
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> name(entry.getKey().toString()) + " = " + format(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof Double number) {
      return Numbers.exact(number);
    }
    return value instanceof String text ? "\"" + Toml.tomlEscape(text) + "\"" : value.toString();
  }

  private static String name(String key) {
    return key.matches("\\w+") ? key : format(key);
  }

  /** Reads the value of an override. A bare word is taken as text, since shells eat quotes. */
  static Object value(String key, String text, String option) {
    TomlParseResult toml = Toml.parse(TomlRepair.repair("value = " + text, option + " " + key));
    Object value = toml.hasErrors() || toml.size() != 1 ? null : toml.get("value");
    if (value != null) {
      return plain(value);
    }
    if (text.isBlank() || text.contains("{")) {
      throw new BadInput(option + ": " + key + " needs a TOML value, but has " + Words.quote(text));
    }
    return text.strip();
  }

  private static void collect(
      TomlTable table, String prefix, Path file, Map<String, Setting> settings) {
    for (Map.Entry<String, Object> entry : table.entrySet()) {
      String written = prefix + entry.getKey();
      TomlPosition position = table.inputPositionOf(List.of(entry.getKey()));
      Setting.Place place =
          new Setting.Place(file.toString(), position == null ? 0 : position.line());
      boolean isKey = Keys.all().stream().map(Key::name).anyMatch(written::equalsIgnoreCase);
      if (!isKey
          && entry.getValue() instanceof TomlTable inner
          && (!inner.isEmpty() || Spelling.isTable(written))) {
        collect(inner, written + ".", file, settings);
        continue;
      }
      String key = Keys.named(written, place.toString()).name();
      Setting earlier = settings.put(key, new Setting(key, plain(entry.getValue()), place));
      if (earlier != null) {
        throw new BadInput(
            place + ": " + key + " is also set at " + earlier.place() + "; keep one");
      }
    }
  }

  private static Object plain(Object value) {
    if (value instanceof TomlArray array) {
      return array.toList().stream().map(TomlText::plain).toList();
    }
    if (value instanceof TomlTable table) {
      Map<String, Object> map = new LinkedHashMap<>();
      table.entrySet().forEach(entry -> map.put(entry.getKey(), plain(entry.getValue())));
      return map;
    }
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    return value instanceof Boolean ? value : value.toString();
  }
}
