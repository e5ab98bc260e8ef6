package dev.retc.internal.problem;

import dev.retc.internal.io.Words;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A column's heading in a user's table, as in "angle [deg]" or "angle (deg)". retc converts no
 * units, so one that differs from the model's is refused.
 *
 * @param name in lower case
 * @param unit empty if there is none
 */
public record Heading(String name, String unit) {
  /** Each pattern lists other spellings of the unit beside it. */
  private static final Map<String, String> SPELLINGS =
      Map.ofEntries(
          Map.entry("secs?|seconds?|S", "s"),
          Map.entry("radians?", "rad"),
          Map.entry("°|degrees?", "deg"),
          Map.entry("(°|o|deg_?|degrees?)?[Cc]|celsius", "°C"),
          Map.entry("kelvins?", "K"),
          Map.entry("v|volts?", "V"),
          Map.entry("amps?|amperes?", "A"),
          Map.entry("watts?", "W"),
          Map.entry("newtons?", "N"),
          Map.entry("meters?|metres?", "m"),
          Map.entry("l|liters?|litres?", "L"),
          Map.entry("pct|percent", "%"));

  public static Heading of(String cell) {
    Signals.Signal written = Signals.parseHeading(cell);
    return new Heading(written.name().toLowerCase(Locale.ROOT), written.unit());
  }

  /** Whether this names entry i of the signals: by the model's name, or like "y1". */
  boolean names(List<Signals.Signal> signals, int i, String letter) {
    return name.equals(of(signals.get(i).label()).name) || name.equals(letter + (i + 1));
  }

  /** A unit that is not stated agrees with any. */
  public boolean isIn(String other) {
    return unit.isEmpty() || other.isEmpty() || parts(unit).equals(parts(other));
  }

  /** Whether this is in that unit or in one made from it, as a rate or a variance is. */
  boolean isBuiltOn(String other) {
    return isIn(other) || parts(unit).containsAll(parts(other));
  }

  /** Returns what to tell the user of a column that is not in its signal's unit. */
  String mismatch(Signals.Signal signal) {
    return "has %s in %s, but the model has %s; convert the numbers, or correct the heading"
        .formatted(Words.quote(name), Words.quote(unit), Words.quote(signal.label()));
  }

  /** Splits a unit into symbols, powers and slashes, each in one spelling. */
  private static List<String> parts(String unit) {
    String plain =
        Normalizer.normalize(unit, Normalizer.Form.NFKC)
            .replaceAll("[\\s^*·.]", "")
            .replace('μ', 'u');
    return Stream.of(plain.split("(?=[/\\d])|(?<=[/\\d])")).map(Heading::spelling).toList();
  }

  /** In a short symbol the case counts: mV is not MV. */
  private static String spelling(String symbol) {
    String plain = symbol.length() > 2 ? symbol.toLowerCase(Locale.ROOT) : symbol;
    return SPELLINGS.entrySet().stream()
        .filter(entry -> plain.matches(entry.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(plain);
  }
}
