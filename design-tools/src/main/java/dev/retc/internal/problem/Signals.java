package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The names of the plant's own states, its inputs, outputs and disturbances. They are a user's
 * text.
 */
public record Signals(
    List<Signal> states, List<Signal> inputs, List<Signal> outputs, List<Signal> disturbances) {
  private static final Pattern WITH_UNIT = Pattern.compile("(?s)(.*?)\\s*\\[([^\\[\\]]*)\\]");

  /**
   * One name.
   *
   * @param unit empty if none was given
   * @param named whether the user gave the name
   */
  public record Signal(String name, String unit, boolean named) {
    /** As it was written: "angle [rad]". */
    public String label() {
      return unit.isEmpty() ? name : name + " [" + unit + "]";
    }

    public String amount(double value, int digits) {
      return (Numbers.brief(value, digits) + " " + unit).strip();
    }
  }

  static Signals read(Settings settings, Plant plant) {
    Sizes sizes = settings.sizes();
    Optional<List<Signal>> states = settings.find(Keys.STATE_NAMES);
    Signals signals =
        new Signals(
            states.orElse(numbered("x", sizes.states())),
            settings.find(Keys.INPUT_NAMES).orElse(numbered("u", sizes.inputs())),
            settings
                .find(Keys.OUTPUT_NAMES)
                .or(() -> states.filter(measured -> plant.c().isEmpty()))
                .orElse(numbered("y", sizes.outputs())),
            settings.find(Keys.DISTURBANCE_NAMES).orElse(numbered("d", sizes.disturbances())));
    Keys.all()
        .forEach(
            key ->
                settings
                    .setting(key)
                    .ifPresent(given -> signals.checkUnits(given, key.type.form().isMatrix())));
    return signals;
  }

  /** A matrix's rows and columns may be labelled with rates or squares of a signal's unit. */
  private void checkUnits(Setting setting, boolean isMatrix) {
    for (String label : setting.labels()) {
      Heading heading = Heading.of(label);
      List<Signal> meant = calledBy(heading);
      if (!meant.isEmpty()
          && meant.stream()
              .map(Signal::unit)
              .noneMatch(unit -> isMatrix ? heading.isBuiltOn(unit) : heading.isIn(unit))) {
        throw setting.error(heading.mismatch(meant.get(0)));
      }
    }
  }

  /** A state and an output may have the same name. */
  List<Signal> calledBy(Heading heading) {
    return Stream.of(
            Map.entry("x", states),
            Map.entry("u", inputs),
            Map.entry("w", inputs),
            Map.entry("y", outputs),
            Map.entry("d", disturbances))
        .flatMap(
            kind ->
                IntStream.range(0, kind.getValue().size())
                    .filter(i -> heading.names(kind.getValue(), i, kind.getKey()))
                    .mapToObj(kind.getValue()::get))
        .toList();
  }

  private static List<Signal> numbered(String letter, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> new Signal(letter + i, "", false))
        .toList();
  }

  static List<Signal> named(Setting setting, int count, String thing) {
    List<?> items = setting.items();
    if (items.size() != count || !items.stream().allMatch(String.class::isInstance)) {
      throw setting.error(
          "needs %s in quotes, one for each %s, as in [\"angle [rad]\"]"
              .formatted(Words.count(count, "name"), thing));
    }
    List<Signal> signals = items.stream().map(item -> parse(item.toString())).toList();
    if (signals.stream().map(Signal::name).filter(name -> !name.isEmpty()).distinct().count()
        < count) {
      throw setting.error(
          "has a name that is empty or used twice; give each " + thing + " its own");
    }
    return signals;
  }

  /** The same where the unit may stand in round brackets too. */
  public static Signal parseHeading(String cell) {
    return parse(cell.replaceFirst("\\((.*)\\)\\s*$", "[$1]"));
  }

  static Signal parse(String text) {
    Matcher parts = WITH_UNIT.matcher(text.strip());
    return parts.matches()
        ? new Signal(parts.group(1), parts.group(2).strip(), true)
        : new Signal(text.strip(), "", true);
  }
}
