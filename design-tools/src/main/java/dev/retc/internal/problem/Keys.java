package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Words;
import java.util.ArrayList;
import java.util.List;

/** The keys that a problem file may have. */
final class Keys {
  static final List<String> ALL = new ArrayList<>(List.of("name"));

  static {
    section("plant", "time period A B C");
    section("cost", "Q R");
    section("constraints", "x_min x_max u_min u_max Hx hx Hu hu du_max");
    section("bucket", "rate cost size");
    section("controller", "variant horizon bucket_weight multi_step work_limit keep_alive");
    section(
        "controller",
        "expected_noise noise_scale periodic recovery disturbance_max sensor_error_max");
    section("initial", "x u tokens recover");
    section("observer", "process_noise measurement_noise offset_free load_noise");
    section("scenario", "setpoint push load process_noise measurement_noise loss seed delay A B");
    section("scenario", "input_resolution measurement_resolution shock_chance");
    section("terminal", "K P");
    section("hardware", "mode baud output input");
  }

  private Keys() {}

  private static void section(String section, String keys) {
    List.of(keys.split(" ")).forEach(key -> ALL.add(section + "." + key));
  }

  static boolean isSection(String name) {
    return ALL.stream()
        .anyMatch(key -> key.regionMatches(true, 0, name + ".", 0, name.length() + 1));
  }

  /** Returns the key that {@code written} means, whatever its letter case. */
  static String resolve(String written, List<String> known, String place) {
    List<String> alike = known.stream().filter(written::equalsIgnoreCase).toList();
    if (alike.size() == 1) {
      return alike.get(0);
    }
    // Only the case of its own name tells the matrix Hx from the vector hx.
    for (String key : alike) {
      if (lastPart(key).equals(lastPart(written))) {
        return key;
      }
    }
    String start = place + ": " + Words.quote(written);
    if (!alike.isEmpty()) {
      throw new BadInput(
          start + " could be " + String.join(" or ", alike) + "; write one of these");
    }
    throw new BadInput(start + " is an unknown key; did you mean " + nearest(written, known) + "?");
  }

  /** A right name in the wrong section is a better guess than any misspelling. */
  private static String nearest(String written, List<String> known) {
    List<String> misplaced =
        known.stream().filter(key -> lastPart(key).equalsIgnoreCase(lastPart(written))).toList();
    return Words.nearest(written, misplaced.isEmpty() ? known : misplaced);
  }

  private static String lastPart(String key) {
    return key.substring(key.lastIndexOf('.') + 1);
  }
}
