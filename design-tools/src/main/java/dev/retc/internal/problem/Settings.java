package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.TextFile;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tomlj.Toml;

/** The values of a problem file by their dotted keys, after any overrides. Immutable. */
public final class Settings {
  private static final int MOST_MEGABYTES = 4;

  private final Path file;
  private final Map<String, Setting> values;

  private Settings(Path file, Map<String, Setting> values) {
    this.file = file;
    this.values = values;
  }

  public static Settings read(Path file) {
    return parse(TextFile.read(file, MOST_MEGABYTES), file);
  }

  /** Reads TOML text that came from {@code file}. */
  public static Settings parse(String text, Path file) {
    return new Settings(file, TomlText.settings(text, file));
  }

  /** Returns these settings with overrides of the form "section.key=VALUE". */
  public Settings with(List<String> overrides) {
    Map<String, Setting> changed = new HashMap<>(values);
    for (String override : overrides) {
      int equals = override.indexOf('=');
      if (equals < 0) {
        throw new BadInput(
            "--set "
                + Words.quote(override)
                + " has no value; write it like controller.horizon=12");
      }
      String key = Keys.resolve(override.substring(0, equals).strip(), Keys.ALL, "--set");
      changed.put(
          key, new Setting(key, TomlText.value(key, override.substring(equals + 1)), "--set"));
    }
    return new Settings(file, changed);
  }

  Path file() {
    return file;
  }

  Optional<Setting> find(String key) {
    return Optional.ofNullable(values.get(key));
  }

  /** Returns a required key. {@code example} shows a value, for when it is missing. */
  Setting get(String key, String example) {
    int dot = key.lastIndexOf('.');
    String line = key.substring(dot + 1) + " = " + example;
    return find(key)
        .orElseThrow(
            () ->
                error(
                    key,
                    "is missing; add a line like "
                        + line
                        + " under ["
                        + key.substring(0, dot)
                        + "]"));
  }

  /** Returns an error about a key, placed at the key's line if it has one. */
  public BadInput error(String key, String problem) {
    return find(key).orElse(new Setting(key, "", file.toString())).error(problem);
  }

  /** Returns TOML that reads back as these settings, and refers to no other file. */
  public String toToml() {
    return Keys.ALL.stream()
        .filter(values::containsKey)
        .map(key -> key + " = " + format(find(key).orElseThrow().value()) + "\n")
        .collect(Collectors.joining());
  }

  private static String format(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Settings::format).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> format(entry.getKey()) + " = " + format(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof Double number) {
      return Numbers.exact(number);
    }
    return value instanceof String text ? "\"" + Toml.tomlEscape(text) + "\"" : value.toString();
  }
}
