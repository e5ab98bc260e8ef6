package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The values of a problem file by their keys, after any overrides. Immutable. */
public final class Settings extends Values {
  static final int MOST_MEGABYTES = 4;

  private final Map<String, Setting> values;
  private final List<Path> sources;
  private final Sizes sizes;

  private Settings(Map<String, Setting> values, List<Path> sources, Sizes sizes) {
    this.values = values;
    this.sources = List.copyOf(sources);
    this.sizes = sizes;
  }

  public static Settings read(Path file) {
    return parse(TextFile.read(file, MOST_MEGABYTES), file);
  }

  /** Reads TOML text that came from {@code file}. */
  public static Settings parse(String text, Path file) {
    return new Settings(Map.of(), List.of(file), Sizes.UNKNOWN)
        .with(TomlText.settings(text, file), file);
  }

  /**
   * Returns these settings with some changed. A file that they name is in the working directory.
   */
  public Settings with(List<Setting> changes) {
    return with(changes, Path.of("here"));
  }

  private Settings with(Collection<Setting> changes, Path beside) {
    Map<String, Setting> changed = new HashMap<>(values);
    List<Path> opened = new ArrayList<>(sources);
    changes.forEach(
        change -> changed.put(change.key(), Imports.resolve(change, beside, opened::add)));
    return new Settings(changed, opened, sizes);
  }

  public Settings without(List<Key<?>> keys) {
    Map<String, Setting> kept = new HashMap<>(values);
    keys.forEach(key -> kept.remove(key.name()));
    return new Settings(kept, sources, sizes);
  }

  /**
   * Returns these settings with one that stands in for a key, and keeps its own name in messages.
   */
  Settings reading(Key<?> key, Setting standIn) {
    Map<String, Setting> changed = new HashMap<>(values);
    changed.put(key.name(), standIn);
    return new Settings(changed, sources, sizes);
  }

  /** Returns these settings, to be read for a plant of these sizes. */
  Settings sized(Sizes plant) {
    return new Settings(values, sources, plant);
  }

  /** Returns the problem's file, and then those that its numbers were read from. */
  public List<Path> sources() {
    return sources;
  }

  Path file() {
    return sources.get(0);
  }

  /** Whether a flag is set. */
  public boolean is(Key<Boolean> flag) {
    return find(flag).orElse(false);
  }

  /** All that are given, in the order of their declarations. */
  Stream<Setting> given() {
    return Keys.all().stream().flatMap(key -> setting(key).stream());
  }

  @Override
  Optional<Setting> setting(Key<?> key) {
    return Optional.ofNullable(values.get(key.name()));
  }

  @Override
  Sizes sizes() {
    return sizes;
  }

  @Override
  BadInput missing(Key<?> key, String example) {
    String name = Key.ownName(key.name());
    return error(
        key,
        "is missing; add a line like %s = %s under [%s]"
            .formatted(name, example, Section.of(key.name()).orElseThrow()));
  }

  @Override
  public BadInput error(Key<?> key, String problem) {
    return setting(key)
        .map(setting -> setting.error(problem))
        .orElseGet(() -> new BadInput(file() + ": " + key + " " + problem));
  }

  public BadInput error(Section section, String problem) {
    return new BadInput(file() + ": " + section + " " + problem);
  }

  /** Returns TOML that reads back as these settings, and refers to no other file. */
  public String toToml() {
    return given().map(Settings::line).collect(Collectors.joining());
  }

  /** The same for a person, with a comment in place of a long time series. */
  public String toShortToml() {
    return given()
        .map(
            setting ->
                setting.value() instanceof TimeSeries series && series.isLong()
                    ? "# %s: a table of %s rows\n".formatted(setting.key(), series.rows())
                    : line(setting))
        .collect(Collectors.joining());
  }

  static String line(Setting setting) {
    return setting.key() + " = " + TomlText.format(setting.value()) + "\n";
  }
}
