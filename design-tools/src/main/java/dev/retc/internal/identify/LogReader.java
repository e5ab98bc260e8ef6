package dev.retc.internal.identify;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Heading;
import dev.retc.internal.problem.Signals;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the chosen columns of some logs.
 *
 * @param clock the column of the time, if the user has named one
 * @param period the seconds in a step, if the user has given them
 */
public record LogReader(
    List<String> inputs, List<String> outputs, Optional<String> clock, OptionalDouble period) {
  private static final int MOST_SIGNALS = 6;
  private static final int LEAST_SAMPLES = 30;

  /** Each has a start of its own to be fitted. */
  private static final int MOST_STRETCHES = 12;

  private static final Map<String, Double> SECONDS =
      Map.of("s", 1.0, "ms", 1e-3, "us", 1e-6, "min", 60.0, "h", 3600.0);

  /** One file's columns. Its time is in seconds, or else counts rows of unknown length. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Columns(
      double[] time, boolean inSeconds, double[][] u, double[][] y, List<Signals.Signal> signals) {}

  public Log read(List<Path> files) {
    if (inputs.size() > MOST_SIGNALS || outputs.size() > MOST_SIGNALS) {
      throw new BadInput(
          "a model may have " + MOST_SIGNALS + " inputs and as many outputs at most");
    }
    List<Columns> all = files.stream().map(this::columns).toList();
    List<String> remarks = new ArrayList<>();
    double seconds =
        period.orElseGet(
            () ->
                all.stream()
                    .filter(Columns::inSeconds)
                    .mapToDouble(log -> Resampling.interval(log.time))
                    .max()
                    .orElse(1));
    if (period.isEmpty() && all.stream().noneMatch(Columns::inSeconds)) {
      remarks.add("The log has no time, so a row is taken for one second; give --period.");
    }
    List<Signals.Signal> signals = all.get(0).signals;
    List<Log.Stretch> stretches = new ArrayList<>();
    for (Columns log : all) {
      checkUnits(files.get(all.indexOf(log)), log.signals, signals);
      stretches.addAll(
          Resampling.stretches(
              log.time, log.u, log.y, log.inSeconds ? seconds : Resampling.interval(log.time)));
    }
    List<Log.Stretch> kept = longest(stretches);
    if (kept.size() < stretches.size()) {
      remarks.add(
          "Long gaps cut the log into %s stretches, of which %s are used."
              .formatted(stretches.size(), kept.size()));
    }
    Log log =
        new Log(
            seconds,
            signals.subList(0, inputs.size()),
            signals.subList(inputs.size(), signals.size()),
            kept,
            remarks);
    if (log.length() > LogTable.MOST_ROWS) {
      throw new BadInput(
          "the logs have more than the limit of " + LogTable.MOST_ROWS + " rows together");
    }
    return log;
  }

  private static List<Log.Stretch> longest(List<Log.Stretch> stretches) {
    List<Log.Stretch> longest =
        stretches.stream()
            .filter(
                stretch ->
                    stretch.length() >= LEAST_SAMPLES
                        && Stream.of(stretch.u()).noneMatch(u -> Double.isNaN(u[0])))
            .sorted(Comparator.comparingInt(Log.Stretch::length).reversed())
            .limit(MOST_STRETCHES)
            .toList();
    if (longest.isEmpty()) {
      throw new BadInput(
          "the log has fewer than "
              + LEAST_SAMPLES
              + " steps in a row with all inputs; record for longer, or check its time and --period");
    }
    return stretches.stream().filter(longest::contains).toList();
  }

  private static void checkUnits(Path file, List<Signals.Signal> own, List<Signals.Signal> first) {
    for (int i = 0; i < own.size(); i++) {
      if (!Heading.of(own.get(i).label()).isIn(first.get(i).unit())) {
        throw new BadInput(
            "%s has %s, but the first log has %s; convert one of them"
                .formatted(
                    file, Words.quote(own.get(i).label()), Words.quote(first.get(i).label())));
      }
    }
  }

  private Columns columns(Path file) {
    LogTable table = LogTable.read(file);
    List<Integer> chosen =
        Stream.concat(
                inputs.stream().map(name -> table.find(name, "--inputs")),
                outputs.stream().map(name -> table.find(name, "--outputs")))
            .toList();
    if (Set.copyOf(chosen).size() < chosen.size()) {
      throw new BadInput("--inputs and --outputs name a column twice; give each signal its own");
    }
    int m = inputs.size();
    double[][] values = chosen.stream().map(table::column).toArray(double[][]::new);
    List<Signals.Signal> signals =
        IntStream.range(0, chosen.size())
            .mapToObj(
                i ->
                    signal(
                        table.headings.get(chosen.get(i)),
                        i < m ? "u" + (i + 1) : "y" + (i - m + 1)))
            .toList();
    double[][] u = Arrays.copyOf(values, m);
    double[][] y = Arrays.copyOfRange(values, m, values.length);
    OptionalInt found = clock(table, chosen);
    if (found.isEmpty()) {
      return new Columns(
          IntStream.range(0, y[0].length).asDoubleStream().toArray(), false, u, y, signals);
    }
    String heading = table.headings.get(found.getAsInt());
    double unit = secondsIn(file, heading);
    double[] time =
        Arrays.stream(table.column(found.getAsInt())).map(stamp -> stamp * unit).toArray();
    if (Double.isNaN(Resampling.interval(time))) {
      throw new BadInput(file + " has a time that never advances; name another column with --time");
    }
    // A column without a name may count anything, so a period that is given goes first.
    boolean counts =
        heading.matches("(?i)k|step|sample")
            || (heading.isEmpty() && clock.isEmpty() && period.isPresent());
    return new Columns(time, !counts, u, y, signals);
  }

  private static Signals.Signal signal(String heading, String otherwise) {
    Signals.Signal signal = Signals.parseHeading(heading);
    return signal.name().isEmpty() ? new Signals.Signal(otherwise, signal.unit(), false) : signal;
  }

  /**
   * The column that is named so, or else a first one that only rises and has no name, or a bare T.
   */
  private OptionalInt clock(LogTable table, List<Integer> chosen) {
    if (clock.isPresent()) {
      return OptionalInt.of(table.find(clock.get(), "--time"));
    }
    OptionalInt named =
        Stream.of(
                "(t|ts|tout|time|timestamp|elapsed)([ _].*)?|seconds|secs?|millis|ms",
                "k|step|sample")
            .flatMapToInt(
                names ->
                    IntStream.range(0, table.headings.size())
                        .filter(j -> !chosen.contains(j) && isClock(table.headings.get(j), names)))
            .findFirst();
    boolean vague =
        table.headings.stream().allMatch(String::isEmpty) || table.headings.get(0).equals("T");
    return named.isEmpty() && vague && !chosen.contains(0) && onlyRises(table.column(0))
        ? OptionalInt.of(0)
        : named;
  }

  private static boolean onlyRises(double[] column) {
    return IntStream.range(1, column.length).noneMatch(i -> column[i] < column[i - 1])
        && Arrays.stream(column).distinct().count() > column.length / 2;
  }

  /** A column T in degrees is a temperature. */
  private static boolean isClock(String heading, String names) {
    Heading parsed = Heading.of(heading);
    return parsed.name().matches(names)
        && (!heading.matches("T([ _].*)?") || SECONDS.containsKey(parsed.unit()));
  }

  private static double secondsIn(Path file, String heading) {
    Heading parsed =
        Heading.of(
            heading
                .replaceFirst("(?i)^millis$|^ms$", "t [ms]")
                .replaceFirst("[ _](ms|us|min|h)$", " [$1]"));
    return SECONDS.entrySet().stream()
        .filter(
            unit ->
                parsed.unit().isEmpty() ? unit.getKey().equals("s") : parsed.isIn(unit.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInput(
                    "%s has its time in %s; write it in s, ms, us, min or h"
                        .formatted(file, Words.quote(parsed.unit()))));
  }
}
