package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.CsvTable;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A setpoint trajectory from a CSV file with a column "step" or "time" and one for each output that
 * has a setpoint. It is kept in the settings as its column names and rows, so a saved controller
 * needs no file.
 */
final class SetpointTable {
  private static final List<String> CLOCKS = List.of("step", "k", "time", "t");

  private SetpointTable() {}

  static boolean isOne(Setting setting) {
    return setting.value() instanceof Map<?, ?> map
        && map.get("columns") instanceof List<?>
        && map.containsKey("rows");
  }

  static Map<String, Object> read(Path file) {
    CsvTable table =
        CsvTable.fromHeader(file, cell -> CLOCKS.contains(name(cell)))
            .orElseThrow(
                () ->
                    new BadInput(
                        file + " has no header; start it with a line like time,y1 or step,y1"));
    List<String> header = table.rows().get(0).cells();
    List<CsvTable.Row> body = table.rows().subList(1, table.rows().size());
    if (body.isEmpty()) {
      throw new BadInput(file + " has no setpoints below its header; add a row");
    }
    for (CsvTable.Row row : body) {
      if (row.cells().stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())
          || row.cells().size() < header.size() - Collections.frequency(header, "")) {
        throw table.error(
            row,
            "has "
                + Words.count(row.cells().size(), "cell")
                + ", but the header has "
                + header.size()
                + "; check its separators and decimal marks");
      }
    }
    // A column without a name is the index of a data frame, and one without numbers holds remarks.
    int[] columns =
        IntStream.range(0, header.size())
            .filter(
                j ->
                    !header.get(j).isEmpty()
                        && body.stream()
                            .anyMatch(
                                row ->
                                    j < row.cells().size()
                                        && row.cells().get(j).matches("\\W*\\d.*")))
            .toArray();
    List<String> names = Arrays.stream(columns).mapToObj(header::get).toList();
    Map<String, Object> value = new LinkedHashMap<>();
    value.put("columns", names);
    value.put(
        "rows",
        Arrays.stream(table.numbersOrGaps(body, columns, names))
            .map(row -> Arrays.stream(row).boxed().toList())
            .toList());
    return value;
  }

  private static String name(String cell) {
    return heading(cell).name().toLowerCase(Locale.ROOT);
  }

  /** A unit may stand in round brackets too. */
  private static Signals.Signal heading(String cell) {
    return Signals.parse(cell.replaceFirst("\\((.*)\\)\\s*$", "[$1]"));
  }

  static List<Scenario.Event> events(
      Setting setting, List<Signals.Signal> outputs, OptionalDouble period) {
    Map<?, ?> map = (Map<?, ?>) setting.value();
    List<String> header =
        ((List<?>) Objects.requireNonNull(map.get("columns")))
            .stream().map(Object::toString).toList();
    List<String> names = header.stream().map(SetpointTable::name).toList();
    int clock =
        CLOCKS.stream()
            .mapToInt(names::indexOf)
            .filter(j -> j >= 0)
            .findFirst()
            .orElseThrow(() -> setting.error("has no column step or time; add one"));
    boolean inSeconds = names.get(clock).startsWith("t");
    checkSeconds(setting, heading(header.get(clock)), inSeconds);
    double unit =
        inSeconds
            ? period.orElseThrow(
                () -> setting.error("counts in seconds; add plant.period, or count in steps"))
            : 1;
    int[] columns = columns(setting, names, clock, outputs);
    List<Scenario.Event> events = new ArrayList<>();
    for (Object item : map.get("rows") instanceof List<?> rows ? rows : List.of()) {
      double[] row =
          new Setting(setting.key(), item, setting.place()).vectorWithGaps(names.size(), "column");
      double step = row[clock] / unit;
      if (!(step >= 0 && step < 1e15) || (!inSeconds && step != Math.rint(step))) {
        throw setting.error(
            "has %s as %s in row %s; it must be %s0 or more"
                .formatted(
                    Numbers.exact(row[clock]),
                    names.get(clock),
                    events.size() + 1,
                    inSeconds ? "" : "whole and "));
      }
      // A time between two steps takes effect at the later one.
      events.add(
          new Scenario.Event(
              (long) Math.ceil(step - 1e-6),
              Arrays.stream(columns).mapToDouble(j -> j < 0 ? Double.NaN : row[j]).toArray()));
    }
    events.sort(Comparator.comparingLong(Scenario.Event::step));
    return events;
  }

  private static void checkSeconds(Setting setting, Signals.Signal clock, boolean inSeconds) {
    if (inSeconds && !clock.unit().matches("(?i)|s|sec|seconds?")) {
      throw setting.error("has its time in " + Words.quote(clock.unit()) + "; write it in seconds");
    }
  }

  /** For each output its column, or −1. */
  private static int[] columns(
      Setting setting, List<String> names, int clock, List<Signals.Signal> outputs) {
    int[] columns = new int[outputs.size()];
    Arrays.fill(columns, -1);
    for (int j = 0; j < names.size(); j++) {
      String name = names.get(j);
      OptionalInt output =
          IntStream.range(0, j == clock ? 0 : columns.length)
              .filter(
                  i ->
                      name.equals(name(outputs.get(i).label()))
                          || name.equals("y" + (i + 1))
                          || (columns.length == 1 && name.matches("y|setpoint")))
              .findFirst();
      if (output.isPresent() && columns[output.getAsInt()] < 0) {
        columns[output.getAsInt()] = j;
      } else if (output.isPresent() || !CLOCKS.contains(name)) {
        throw setting.error(
            "has a column %s that is no output, or a second one for it; the outputs are %s"
                .formatted(
                    Words.quote(name),
                    Words.quote(
                        outputs.stream()
                            .map(Signals.Signal::name)
                            .collect(Collectors.joining(", ")))));
      }
    }
    if (Arrays.stream(columns).allMatch(j -> j < 0)) {
      throw setting.error("has no column for an output; add one like y1");
    }
    return columns;
  }
}
