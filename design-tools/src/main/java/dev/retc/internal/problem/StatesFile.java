package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.CsvTable;
import dev.retc.internal.io.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a CSV file with the columns k, tokens, x1..xn and w1..wm, in any order. */
public final class StatesFile {

  private StatesFile() {}

  public static List<String> columns(int states, int inputs) {
    List<String> names = new ArrayList<>(List.of("k", "tokens"));
    IntStream.rangeClosed(1, states).forEach(i -> names.add("x" + i));
    IntStream.rangeClosed(1, inputs).forEach(i -> names.add("w" + i));
    return names;
  }

  public static List<State> read(Path file, Problem problem) {
    List<String> own = columns(problem.ownStates(), problem.inputs());
    CsvTable table =
        CsvTable.fromHeader(file, cell -> own.contains(Heading.of(cell).name()))
            .orElseThrow(
                () ->
                    new BadInput(file + " has no header; start it with " + String.join(",", own)));
    List<Heading> headings = table.header().cells().stream().map(Heading::of).toList();
    List<String> found = headings.stream().map(Heading::name).toList();
    // Past inputs that are not given are the held one.
    int n = found.contains("x" + problem.states()) ? problem.states() : problem.ownStates();
    List<String> names = columns(n, problem.inputs());
    checkHeader(table, found, names);
    headings.stream()
        .filter(heading -> names.contains(heading.name()))
        .forEach(heading -> checkUnit(table, heading, problem.signals()));
    table.body().forEach(row -> checkWidth(table, row, found));
    double[][] numbers =
        table.numbers(table.body(), names.stream().mapToInt(found::indexOf).toArray(), names);
    List<State> states = new ArrayList<>();
    for (CsvTable.Row line : table.body()) {
      double[] row = Arrays.stream(numbers).mapToDouble(column -> column[states.size()]).toArray();
      double[] x = Arrays.copyOfRange(row, 2, 2 + n);
      double[] w = Arrays.copyOfRange(row, 2 + n, row.length);
      states.add(
          new State(
              whole(table, line, "k", row[0], 1L << 53),
              whole(table, line, "tokens", row[1], problem.bucket().size()),
              n < problem.states() ? problem.pastInputs().extend(x, w) : x,
              w));
    }
    return states;
  }

  public static String format(List<State> states, Problem problem) {
    StringBuilder text =
        new StringBuilder(String.join(",", columns(problem.states(), problem.inputs())));
    for (State state : states) {
      text.append('\n').append(state.k()).append(',').append(state.tokens());
      Arrays.stream(state.z()).forEach(entry -> text.append(',').append(Numbers.exact(entry)));
    }
    return text.append('\n').toString();
  }

  private static void checkUnit(CsvTable table, Heading heading, Signals signals) {
    for (Signals.Signal signal : signals.calledBy(heading)) {
      if (!heading.isIn(signal.unit())) {
        throw table.error(table.header(), "the header " + heading.mismatch(signal));
      }
    }
  }

  private static void checkHeader(CsvTable table, List<String> found, List<String> names) {
    CsvTable.Row header = table.header();
    String needs = "; this problem needs " + String.join(",", names);
    for (String name : names) {
      if (!found.contains(name)) {
        throw table.error(header, "the column " + name + " is missing" + needs);
      }
      if (found.indexOf(name) != found.lastIndexOf(name)) {
        throw table.error(header, "the column " + name + " appears twice; remove one");
      }
    }
  }

  /** A row with more cells than the header is most often one with unquoted decimal commas. */
  private static void checkWidth(CsvTable table, CsvTable.Row row, List<String> header) {
    if (row.width() > header.size()) {
      throw table.error(
          row,
          "the row has "
              + row.cells().size()
              + " cells, but the header has "
              + header.size()
              + "; if the numbers have decimal commas, separate them with semicolons");
    }
  }

  private static long whole(
      CsvTable table, CsvTable.Row row, String name, double value, long most) {
    if (value < 0 || value > most || value != Math.rint(value)) {
      throw table.error(
          row, name + " is " + Numbers.exact(value) + "; write a whole number from 0 to " + most);
    }
    return (long) value;
  }
}
