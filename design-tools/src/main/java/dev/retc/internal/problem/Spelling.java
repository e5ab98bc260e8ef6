package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the key that a user means, or says what to write in place of an unknown one. */
final class Spelling {
  /** What other tools have keys for, and how it is written here. */
  private static final List<Map.Entry<String, String>> ELSEWHERE =
      List.of(
          Map.entry(
              "cost\\.(N|S|M|Qxu|cross\\w*)",
              "retc has no key for a cross weight. Write a weight on the outputs as cost.Qy, and one on the input's changes as cost.Rdu; for one on Cx + Du, add the input's fast lag as a state"),
          Map.entry(
              "cost\\.(P|Qf|QN|terminal\\w*)",
              "retc designs the terminal cost itself; give your own as terminal.P, with terminal.K"),
          Map.entry("cost\\.(Qu|Wu)", "the weight on the input is cost.R"),
          Map.entry(
              "cost\\.(Rd|dR|Qdu|Wdu|R_?delta\\w*)",
              "the weight on the input's changes is cost.Rdu"),
          Map.entry(
              "\\w+\\.(Ts|dt|sampl\\w*)|plant\\.[Th]", "the seconds in one step are plant.period"),
          Map.entry(
              "plant\\.(dead_?time|(input|output|io)_?delay|L|theta|tau_?d)",
              "a dead time is plant.delay, in seconds, for each input"),
          Map.entry(
              "plant\\.(zeros|poles|gain|K|tau|tf|numerator|denominator)",
              "write a transfer function as plant.num and plant.den, highest power first"),
          Map.entry(
              "plant\\.(E|G|Bw|disturbance|disturbance_?matrix)",
              "the matrix of a measured disturbance is plant.Bd. Simulate one that is not measured with [[scenario.load]] or scenario.process_noise, and reject it with observer.offset_free = true"),
          Map.entry(
              "plant\\.(f|offset|bias|constant|affine)",
              "the model has no constant term; give the steady state that balances it under [operating_point]"),
          Map.entry(
              "\\w+\\.x_?0",
              "the start is initial.x, and the point that the model is written around is operating_point.x"),
          Map.entry(
              "controller\\.(N|Np|p|prediction_?horizon)", "the horizon is controller.horizon"),
          Map.entry(
              "controller\\.(Nc|Nu|m|control_?horizon)",
              "retc has no control horizon; the bucket limits the number of updates in controller.horizon"),
          Map.entry("controller\\.sigma", "σ is controller.bucket_weight"),
          Map.entry(
              "\\w+\\.(integra\\w*|Ki)", "for integral action, set observer.offset_free = true"),
          Map.entry(
              "\\w+\\.(ref\\w*|target|y_?ref|x_?ref)",
              "write a setpoint as [[scenario.setpoint]] with step and y"),
          Map.entry(
              "constraints\\.(soft\\w*|slack\\w*)",
              "constraints soften by themselves when they cannot be kept; see controller.recovery"));

  private Spelling() {}

  /** Returns the key that {@code written} means, whatever its letter case. */
  static Key<?> resolve(String written, List<Key<?>> known, String place) {
    List<Key<?>> alike =
        known.stream().filter(key -> key.name().equalsIgnoreCase(written)).toList();
    if (alike.size() == 1) {
      return alike.get(0);
    }
    // Only the case of its own name tells the matrix Hx from the vector hx.
    for (Key<?> key : alike) {
      if (ownName(key).equals(Key.ownName(written))) {
        return key;
      }
    }
    String start = place + ": " + Words.quote(written);
    if (!alike.isEmpty()) {
      throw new BadInput(
          "%s could be %s or %s; write one of these".formatted(start, alike.get(0), alike.get(1)));
    }
    throw new BadInput(start + " is an unknown key; " + advice(written, known));
  }

  static String list(List<Key<?>> keys) {
    return keys.stream().map(Spelling::ownName).collect(Collectors.joining(", "));
  }

  private static String advice(String written, List<Key<?>> known) {
    if (isTable(written) && known.equals(Keys.all())) {
      return choices(written, known);
    }
    return ELSEWHERE.stream()
        .filter(other -> written.matches("(?i)(scenario\\.(?=plant))?(" + other.getKey() + ")"))
        .map(Map.Entry::getValue)
        .findFirst()
        .or(() -> nearest(written, known).map(key -> "did you mean " + key + "?"))
        .orElseGet(() -> choices(written, known));
  }

  /** The key's own name must be close. Its section only decides between such keys. */
  private static Optional<Key<?>> nearest(String written, List<Key<?>> known) {
    String name = Key.ownName(written);
    return known.stream()
        .filter(key -> Words.isSlip(name, ownName(key)))
        .min(
            Comparator.<Key<?>>comparingInt(key -> Words.distance(name, ownName(key)))
                .thenComparingInt(key -> Words.distance(written, key.name())));
  }

  private static String choices(String written, List<Key<?>> known) {
    if (!known.equals(Keys.all())) {
      return "the keys here are " + list(known);
    }
    String table = isTable(written) ? written : written.replaceFirst("\\.[^.]*$", "");
    List<Key<?>> beside =
        known.stream()
            .filter(key -> key.name().equalsIgnoreCase(table + "." + ownName(key)))
            .toList();
    return beside.isEmpty()
        ? "the sections are "
            + Stream.of(Section.values()).map(Section::toString).collect(Collectors.joining(", "))
        : "[%s] has %s".formatted(table.toLowerCase(Locale.ROOT), list(beside));
  }

  /** Whether this is what stands before some keys' own names, as "scenario.plant" is. */
  static boolean isTable(String written) {
    return Keys.all().stream()
        .anyMatch(key -> key.name().equalsIgnoreCase(written + "." + ownName(key)));
  }

  private static String ownName(Key<?> key) {
    return Key.ownName(key.name());
  }
}
