package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.TextFile;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tomlj.Toml;

/** The values of a problem file by their dotted keys, after any overrides. Immutable. */
public final class Settings {
  static final int MOST_MEGABYTES = 4;

  private final Path file;
  private final Map<String, Setting> values;
  private final List<Path> sources;

  private Settings(Path file, Map<String, Setting> values, List<Path> sources) {
    this.file = file;
    this.values = values;
    this.sources = List.copyOf(sources);
  }

  public static Settings read(Path file) {
    return parse(TextFile.read(file, MOST_MEGABYTES), file);
  }

  /** Reads TOML text that came from {@code file}. */
  public static Settings parse(String text, Path file) {
    Map<String, Setting> values = TomlText.settings(text, file);
    List<Path> sources = new ArrayList<>(List.of(file));
    values.replaceAll((key, setting) -> Imports.resolve(setting, file, sources::add));
    return new Settings(file, values, sources);
  }

  /** Returns these settings with overrides of the form "section.key=VALUE". */
  public Settings with(List<String> overrides) {
    return with(overrides, "--set");
  }

  /** The same for the overrides of another option, which messages then name. */
  public Settings with(List<String> overrides, String option) {
    Map<String, Setting> changed = new HashMap<>(values);
    List<Path> opened = new ArrayList<>(sources);
    for (String override : overrides) {
      int equals = override.indexOf('=');
      if (equals < 0) {
        throw new BadInput(
            option
                + " "
                + Words.quote(override)
                + " has no value; write it like controller.horizon=12");
      }
      String key = key(override.substring(0, equals), option);
      Setting setting =
          new Setting(key, TomlText.value(key, override.substring(equals + 1), option), option);
      // A file named on the command line is in the working directory.
      changed.put(key, Imports.resolve(setting, Path.of("here"), opened::add));
    }
    return new Settings(file, changed, opened);
  }

  Settings without(List<String> prefixes) {
    Map<String, Setting> kept = new HashMap<>(values);
    kept.keySet().removeIf(key -> prefixes.stream().anyMatch(key::startsWith));
    return new Settings(file, kept, sources);
  }

  /** Returns the key that an option's text means. */
  public static String key(String written, String option) {
    return Keys.resolve(written.strip(), Keys.ALL, option);
  }

  /** Returns the problem's file, and those that its matrices were read from. */
  public List<Path> sources() {
    return sources;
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

  public boolean has(String key) {
    return find(key).isPresent();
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

  static String format(Object value) {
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
