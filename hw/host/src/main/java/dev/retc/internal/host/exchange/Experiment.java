package dev.retc.internal.host.exchange;

import java.util.List;

/**
 * What an open-loop run does to the inputs.
 *
 * @param amplitude the share of the way from the safe value to each limit that is used
 * @param hold the steps for which a level stays: exactly for steps, and about so for a random
 *     signal
 */
public record Experiment(Signal signal, double amplitude, int hold, long seed) {
  /** The form of the input. */
  public enum Signal {
    RANDOM,
    STEPS
  }

  List<String> toLines() {
    return List.of(
        signal.name(), Double.toString(amplitude), Integer.toString(hold), Long.toString(seed));
  }

  static Experiment of(List<String> lines) {
    return new Experiment(
        Signal.valueOf(lines.get(0)),
        Double.parseDouble(lines.get(1)),
        Integer.parseInt(lines.get(2)),
        Long.parseLong(lines.get(3)));
  }
}
