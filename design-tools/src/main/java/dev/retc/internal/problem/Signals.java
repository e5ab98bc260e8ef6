package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names of the plant's own states, its inputs and its outputs. They are a user's text. */
public record Signals(List<Signal> states, List<Signal> inputs, List<Signal> outputs) {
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

  static Signals read(Settings settings, Problem.Plant plant) {
    List<Signal> states = read(settings, "plant.states", "x", plant.a().getNumRows(), "state");
    int outputs = plant.outputMap().getNumRows();
    boolean likeStates =
        plant.c().isEmpty() && settings.find("plant.outputs").isEmpty() && states.get(0).named;
    return new Signals(
        states,
        read(settings, "plant.inputs", "u", plant.b().getNumCols(), "input"),
        likeStates ? states : read(settings, "plant.outputs", "y", outputs, "output"));
  }

  private static List<Signal> read(
      Settings settings, String key, String letter, int count, String thing) {
    Optional<Setting> setting = settings.find(key);
    if (setting.isEmpty()) {
      return IntStream.rangeClosed(1, count)
          .mapToObj(i -> new Signal(letter + i, "", false))
          .toList();
    }
    List<?> items =
        setting.get().value() instanceof List<?> list ? list : List.of(setting.get().value());
    if (items.size() != count || !items.stream().allMatch(String.class::isInstance)) {
      throw setting
          .get()
          .error(
              "needs %s in quotes, one for each %s, as in [\"angle [rad]\"]"
                  .formatted(Words.count(count, "name"), thing));
    }
    List<Signal> signals = items.stream().map(item -> parse(item.toString())).toList();
    if (signals.stream().map(Signal::name).filter(name -> !name.isEmpty()).distinct().count()
        < count) {
      throw setting
          .get()
          .error("has a name that is empty or used twice; give each " + thing + " its own");
    }
    return signals;
  }

  static Signal parse(String text) {
    Matcher parts = WITH_UNIT.matcher(text.strip());
    return parts.matches()
        ? new Signal(parts.group(1), parts.group(2).strip(), true)
        : new Signal(text.strip(), "", true);
  }
}
