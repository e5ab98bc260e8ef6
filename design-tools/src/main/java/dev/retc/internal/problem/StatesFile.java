package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.CsvTable;
import dev.retc.internal.io.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a CSV file with the columns k, tokens, x1..xn and w1..wm, in any order. */
public final class StatesFile {
  /** How far down the header is looked for, below a title. */
  private static final int TITLE_LINES = 50;

  private StatesFile() {}

  public static List<String> columns(int states, int inputs) {
    List<String> names = new ArrayList<>(List.of("k", "tokens"));
    IntStream.rangeClosed(1, states).forEach(i -> names.add("x" + i));
    IntStream.rangeClosed(1, inputs).forEach(i -> names.add("w" + i));
    return names;
  }

  public static List<State> read(Path file, Problem problem) {
    int n = problem.states();
    List<String> names = columns(n, problem.inputs());
    CsvTable table = fromHeader(file, names);
    CsvTable.Row header = table.rows().get(0);
    List<String> found = header.cells().stream().map(StatesFile::columnName).toList();
    checkHeader(table, found, names);
    List<CsvTable.Row> body = table.rows().subList(1, table.rows().size());
    body.forEach(row -> checkWidth(table, row, found));

    double[][] numbers =
        table.numbers(body, names.stream().mapToInt(found::indexOf).toArray(), names);
    List<State> states = new ArrayList<>();
    for (int i = 0; i < numbers.length; i++) {
      double[] row = numbers[i];
      states.add(
          new State(
              whole(table, body.get(i), "k", row[0], 1L << 53),
              whole(table, body.get(i), "tokens", row[1], problem.bucket().size()),
              Arrays.copyOfRange(row, 2, 2 + n),
              Arrays.copyOfRange(row, 2 + n, row.length)));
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

  private static String columnName(String cell) {
    return cell.toLowerCase(Locale.ROOT);
  }

  /** Returns the table from the line on, and with the separator, that names the most columns. */
  private static CsvTable fromHeader(Path file, List<String> names) {
    String[] lines = CsvTable.text(file).split("\n", TITLE_LINES + 1);
    int bestLine = 0;
    char bestSeparator = ',';
    long most = 0;
    for (int line = 0; line < Math.min(lines.length, TITLE_LINES); line++) {
      for (char separator : CsvTable.SEPARATORS.toCharArray()) {
        long count =
            Pattern.compile(Pattern.quote(String.valueOf(separator)))
                .splitAsStream(lines[line])
                .map(cell -> columnName(cell.replaceAll("[\"#\\h]", "")))
                .filter(names::contains)
                .distinct()
                .count();
        if (count > most) {
          most = count;
          bestLine = line;
          bestSeparator = separator;
        }
      }
    }
    if (most == 0) {
      throw new BadInput(file + " has no header; start it with " + String.join(",", names));
    }
    // NumPy's savetxt writes the header as a comment.
    lines[bestLine] = lines[bestLine].replaceFirst("^\\h*+#+ *", "");
    String text = String.join("\n", Arrays.copyOfRange(lines, bestLine, lines.length));
    return new CsvTable(file, text, bestSeparator, bestLine + 1L);
  }

  private static void checkHeader(CsvTable table, List<String> found, List<String> names) {
    CsvTable.Row header = table.rows().get(0);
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
    if (row.cells().stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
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
