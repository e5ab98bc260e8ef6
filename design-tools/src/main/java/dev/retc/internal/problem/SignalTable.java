package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a time series as setpoints or disturbances: a column "step" or "time", and one for each
 * signal that has values.
 */
final class SignalTable {
  private final Settings settings;
  private final Key<List<Table>> key;
  private final TimeSeries table;
  private final List<Heading> headings;

  /** What a signal is called in a message, and the letter of its default name. */
  private final String noun;

  private final String letter;

  SignalTable(Settings settings, Key<List<Table>> key, TimeSeries table) {
    this.key = key;
    noun = key.equals(Keys.SETPOINTS) ? "output" : "disturbance";
    letter = key.equals(Keys.SETPOINTS) ? "y" : "d";
    this.settings = settings;
    this.table = table;
    headings = table.headings().stream().map(Heading::of).toList();
  }

  Events events(List<Signals.Signal> signals, OptionalDouble period) {
    int clock =
        TimeSeries.CLOCKS.stream()
            .mapToInt(headings.stream().map(Heading::name).toList()::indexOf)
            .filter(j -> j >= 0)
            .findFirst()
            .orElseThrow(() -> error("has no column step or time; add one"));
    return Events.of(steps(clock, period), entries(clock, signals));
  }

  private long[] steps(int clock, OptionalDouble period) {
    Heading heading = headings.get(clock);
    boolean inSeconds = heading.name().startsWith("t");
    if (inSeconds
        ? !heading.isIn("s")
        : !heading.unit().matches("(?i)[-#1]?|k|steps?|samples?|ticks?")) {
      throw error(
          "has its %s in %s; write a column time in seconds, or a column step in steps"
              .formatted(heading.name(), Words.quote(heading.unit())));
    }
    double unit =
        inSeconds
            ? period.orElseThrow(
                () -> error("counts in seconds; add plant.period, or count in steps"))
            : 1;
    long[] steps = new long[table.rows()];
    for (int i = 0; i < steps.length; i++) {
      double time = table.columns()[clock][i];
      double step = time / unit;
      if (!(step >= 0 && step < Type.LARGEST_COUNT) || (!inSeconds && step != Math.rint(step))) {
        throw error(
            "has %s as %s in row %s; it must be %s0 or more"
                .formatted(
                    Numbers.exact(time), heading.name(), i + 1, inSeconds ? "" : "whole and "));
      }
      // A time between two steps takes effect at the later one.
      steps[i] = (long) Math.ceil(step - 1e-6);
    }
    return steps;
  }

  /** For each signal its column, or one of gaps. */
  private double[][] entries(int clock, List<Signals.Signal> signals) {
    Map<Integer, double[]> found = new HashMap<>();
    for (int j = 0; j < headings.size(); j++) {
      Heading heading = headings.get(j);
      OptionalInt signal = j == clock ? OptionalInt.empty() : signal(heading, signals);
      if (signal.isEmpty() && TimeSeries.CLOCKS.contains(heading.name())) {
        continue;
      }
      if (signal.isEmpty() || found.put(signal.getAsInt(), table.columns()[j]) != null) {
        throw error(
            "has a column %s that is no %s, or a second one for it; the %ss are %s"
                .formatted(
                    Words.quote(heading.name()),
                    noun,
                    noun,
                    Words.quote(
                        signals.stream()
                            .map(Signals.Signal::name)
                            .collect(Collectors.joining(", ")))));
      }
      if (!heading.isIn(signals.get(signal.getAsInt()).unit())) {
        throw error(heading.mismatch(signals.get(signal.getAsInt())));
      }
    }
    if (found.isEmpty()) {
      throw error("has no column for any %s; add one like %s1".formatted(noun, letter));
    }
    double[] gaps = new double[found.size() < signals.size() ? table.rows() : 0];
    Arrays.fill(gaps, Double.NaN);
    return IntStream.range(0, signals.size())
        .mapToObj(i -> found.getOrDefault(i, gaps))
        .toArray(double[][]::new);
  }

  private OptionalInt signal(Heading heading, List<Signals.Signal> signals) {
    return signals.size() == 1 && heading.name().matches(letter + "|" + Key.ownName(key.name()))
        ? OptionalInt.of(0)
        : IntStream.range(0, signals.size())
            .filter(i -> heading.names(signals, i, letter))
            .findFirst();
  }

  private BadInput error(String problem) {
    return settings.error(key, problem);
  }
}
