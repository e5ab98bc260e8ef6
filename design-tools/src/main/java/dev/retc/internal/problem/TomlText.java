package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Turns TOML into {@link Setting}s with known keys and plain Java values. */
final class TomlText {
  private TomlText() {}

  static Map<String, Setting> settings(String text, Path file) {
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
    Map<String, Setting> settings = new HashMap<>();
    collect(toml, "", file, settings);
    return settings;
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
      String place = file + (position == null ? "" : ":" + position.line());
      boolean isKey = Keys.ALL.stream().anyMatch(written::equalsIgnoreCase);
      if (!isKey
          && entry.getValue() instanceof TomlTable inner
          && (!inner.isEmpty() || Keys.isSection(written))) {
        collect(inner, written + ".", file, settings);
        continue;
      }
      String key = Keys.resolve(written, Keys.ALL, place);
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
