package dev.retc.internal.identify;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.CsvTable;
import dev.retc.internal.io.MatFiles;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Heading;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The columns of a log file: CSV, text or MAT, with or without a header. */
final class LogTable {
  /** Time and memory grow in step with the rows, and this many take about a minute. */
  static final int MOST_ROWS = 200_000;

  /** How far down the numbers may start, and how many lines show the separator. */
  private static final int HEAD_LINES = 80;

  private final Path file;

  /** A heading is empty if the file has none. */
  final List<String> headings;

  private final IntFunction<double[]> reader;

  private LogTable(Path file, List<String> headings, IntFunction<double[]> reader) {
    this.file = file;
    this.headings = headings;
    this.reader = reader;
  }

  static LogTable read(Path file) {
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".mat")) {
      Map<String, double[]> columns = MatFiles.columns(file);
      List<double[]> values = List.copyOf(columns.values());
      return new LogTable(file, List.copyOf(columns.keySet()), values::get);
    }
    // NumPy's savetxt writes the header as a comment.
    String text = CsvTable.text(file).replaceFirst("(?m)^\\h*[#%]+\\h*(?=.*\\n\\h*[-+.\\d])", "");
    CsvTable table = new CsvTable(file, text, separator(text), 1);
    List<CsvTable.Row> head = table.rows().limit(HEAD_LINES).toList();
    int first = (int) head.stream().takeWhile(row -> !isData(row)).count();
    if (first == head.size()) {
      throw new BadInput(
          file + " has no rows of numbers; a log has a column for each input and output");
    }
    int width = head.stream().skip(first).mapToInt(CsvTable.Row::width).max().orElseThrow();
    List<String> headings = headings(head.subList(0, first), width);
    Iterable<CsvTable.Row> body =
        () ->
            table
                .rows()
                .skip(first)
                .limit(MOST_ROWS + 1L)
                .filter(row -> isWhole(table, row, headings))
                .iterator();
    return new LogTable(
        file,
        headings,
        j ->
            table
                .numbersOrGaps(
                    body,
                    new int[] {j},
                    List.of(
                        headings.get(j).isEmpty()
                            ? "column " + (j + 1)
                            : Words.printable(headings.get(j))))[0]);
  }

  /** Where semicolons, tabs, bars or blanks separate, a comma is a decimal mark. */
  private static char separator(String text) {
    String last =
        text.lines()
            .limit(HEAD_LINES)
            .filter(line -> line.matches("\\W*\\d.*\\d.*"))
            .reduce("", (a, b) -> b)
            .strip();
    boolean blanks =
        last.matches("[^,]*\\d(,\\d+)?\\h+[-+\\d].*") && !last.matches(".*\\d:\\d\\d.*");
    return (char)
        (blanks ? ";\t|" : ";\t|,")
            .chars()
            .filter(c -> last.indexOf(c) >= 0)
            .findFirst()
            .orElse(' ');
  }

  private static boolean isData(CsvTable.Row row) {
    long numbers =
        row.cells().stream()
            .filter(cell -> Numbers.parse(cell.replace(',', '.')).isPresent())
            .count();
    return numbers >= 2
        && 2 * numbers >= row.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  /**
   * The last line above the numbers that is wide enough, or the one before it if that only holds
   * units.
   */
  private static List<String> headings(List<CsvTable.Row> above, int width) {
    List<List<String>> lines =
        above.stream().filter(row -> row.width() >= width).map(CsvTable.Row::cells).toList();
    if (lines.isEmpty()) {
      return Collections.nCopies(width, "");
    }
    List<String> last = lines.get(lines.size() - 1);
    if (lines.size() < 2
        || !last.stream().allMatch(cell -> cell.length() <= 3 || cell.matches("[\\[(].*"))) {
      return last;
    }
    List<String> names = lines.get(lines.size() - 2);
    return IntStream.range(0, width)
        .mapToObj(
            j ->
                names.get(j)
                    + (last.get(j).matches("-?")
                        ? ""
                        : " [" + last.get(j).replaceAll("[\\[\\]()]", "") + "]"))
        .toList();
  }

  /** A header that a logger repeats is passed over. */
  private static boolean isWhole(CsvTable table, CsvTable.Row row, List<String> headings) {
    if (row.width() > headings.size()) {
      throw table.error(
          row,
          "has %s cells, but the first rows have %s; check its separators and decimal marks"
              .formatted(row.width(), headings.size()));
    }
    return !row.cells().equals(headings);
  }

  /** Returns the column with this number from 1, or with this name with or without its unit. */
  int find(String wanted, String option) {
    String name = wanted.strip();
    if (name.matches("\\d{1,6}")
        && Integer.parseInt(name) >= 1
        && Integer.parseInt(name) <= headings.size()) {
      return Integer.parseInt(name) - 1;
    }
    List<Predicate<String>> tests =
        List.of(
            name::equals,
            name::equalsIgnoreCase,
            heading -> Heading.of(heading).name().equalsIgnoreCase(name));
    for (Predicate<String> test : tests) {
      int[] found =
          IntStream.range(0, headings.size()).filter(j -> test.test(headings.get(j))).toArray();
      if (found.length == 1) {
        return found[0];
      }
    }
    throw new BadInput(
        "%s names %s, which is not exactly one column of %s; %s"
            .formatted(
                option,
                Words.quote(name),
                file,
                headings.stream().allMatch(String::isEmpty)
                    ? "it has no header, so give numbers from 1 to " + headings.size()
                    : "it has "
                        + headings.stream()
                            .limit(30)
                            .map(Words::quote)
                            .collect(Collectors.joining(", "))));
  }

  /** An empty cell is NaN. */
  double[] column(int j) {
    double[] values = reader.apply(j);
    if (values.length > MOST_ROWS) {
      throw new BadInput(
          file + " has more than the limit of " + MOST_ROWS + " rows; cut it, or log less often");
    }
    return values;
  }
}
