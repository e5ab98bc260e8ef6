package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The keys that a problem file may have. */
final class Keys {
  static final List<String> ALL = new ArrayList<>(List.of("name"));

  static {
    section("plant", "time period A B C D num den delay states inputs outputs");
    section("operating_point", "x u y");
    section("cost", "Q R Qy Rdu");
    section("constraints", "x_min x_max u_min u_max Hx hx Hu hu du_max du_min y_min y_max");
    section("bucket", "rate cost size");
    section("controller", "variant horizon bucket_weight multi_step work_limit keep_alive");
    section(
        "controller",
        "expected_noise noise_scale periodic recovery disturbance_max sensor_error_max");
    section("initial", "x u tokens recover");
    section("observer", "process_noise measurement_noise offset_free load_noise");
    section("scenario", "setpoint push load process_noise measurement_noise loss seed delay A B");
    section("scenario", "input_resolution measurement_resolution shock_chance");
    section("terminal", "K P set");
    section("hardware", "mode baud output input trip trip_min trip_max");
  }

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
              "plant\\.(E|G|Bd|Bw|disturbance\\w*)",
              "retc has no disturbance matrix. Simulate one with [[scenario.load]] or scenario.process_noise, and reject it with observer.offset_free = true"),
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
    for (Map.Entry<String, String> other : ELSEWHERE) {
      if (written.matches("(?i)" + other.getKey())) {
        throw new BadInput(start + " is an unknown key; " + other.getValue());
      }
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
