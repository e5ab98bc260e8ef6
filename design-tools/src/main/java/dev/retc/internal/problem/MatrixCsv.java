package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.CsvTable;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a matrix from a CSV file, below any title, and without the labels of its rows and columns.
 */
final class MatrixCsv {
  /** Far more than any matrix of a problem has. */
  private static final int MOST_ROWS = 5000;

  /** A heading may have blanks in it, or stand in a comment, whatever separates the numbers. */
  private static final Pattern BETWEEN_HEADINGS = Pattern.compile("[,;\\t|\"#]|(?<=[\\])])\\h");

  private MatrixCsv() {}

  /**
   * {@code name} is the matrix's, as in "B". Each heading with a unit is passed to {@code labels}.
   */
  static List<List<Double>> read(Path file, String name, Consumer<String> labels) {
    String text = CsvTable.text(file);
    String last =
        text.lines()
            .limit(2L * MOST_ROWS)
            .filter(line -> line.matches("[^#]*\\d.*"))
            .reduce("", (a, b) -> b)
            .strip();
    // Where semicolons, tabs or bars separate, a comma is a decimal mark.
    char separator =
        (char) ";\t|,".chars().filter(c -> last.indexOf(c) >= 0).findFirst().orElse(' ');
    CsvTable table = new CsvTable(file, text, separator, 1);
    List<CsvTable.Row> rows = table.rows().limit(MOST_ROWS + 1L).toList();
    if (rows.size() > MOST_ROWS) {
      throw new BadInput(file + " has more than " + MOST_ROWS + " rows; is it the right file?");
    }
    text.lines()
        .limit(2L * MOST_ROWS)
        .flatMap(BETWEEN_HEADINGS::splitAsStream)
        .map(String::strip)
        .filter(cell -> cell.endsWith("]") || cell.endsWith(")"))
        .forEach(labels);
    List<CsvTable.Row> body = withoutLabels(rows).stream().dropWhile(MatrixCsv::isTitle).toList();
    if (body.isEmpty()) {
      throw new BadInput(file + " has no numbers; save the matrix with one row on each line");
    }
    int width = body.get(0).width();
    for (CsvTable.Row row : body) {
      if (row.width() != width) {
        throw table.error(
            row,
            "has "
                + Words.count(row.width(), "cell")
                + ", but line "
                + body.get(0).line()
                + " has "
                + width
                + "; make the rows equally long, and keep numbers out of a title");
      }
    }
    // A misreading gives the wrong shape, except where the matrix may have any width or height.
    if (name.matches("C|H[xu]") && startsWithColumnNumbers(body)) {
      throw table.error(
          body.get(0),
          "could be a row, or the column numbers that pandas writes; save with header=False, or write the row with decimal points");
    }
    if (name.equals("B") && separator == ',' && body.stream().allMatch(MatrixCsv::mayBeOneNumber)) {
      throw table.error(
          body.get(0),
          "could be two columns, or one with decimal commas; write the numbers with decimal points");
    }
    int[] columns = IntStream.range(0, width).toArray();
    List<String> names = Arrays.stream(columns).mapToObj(j -> "column " + (j + 1)).toList();
    double[][] numbers = table.numbersOrInfinities(body, columns, names);
    return IntStream.range(0, body.size())
        .mapToObj(i -> Arrays.stream(numbers).map(column -> column[i]).toList())
        .toList();
  }

  /** Drops the labels of a data frame: a header with an empty corner, and a name for each row. */
  private static List<CsvTable.Row> withoutLabels(List<CsvTable.Row> rows) {
    if (rows.size() < 2 || !rows.get(0).cells().get(0).isEmpty()) {
      return rows;
    }
    List<CsvTable.Row> body = rows.subList(1, rows.size());
    boolean labelled =
        areLabels(tail(rows.get(0)).cells())
            && areLabels(body.stream().map(row -> row.cells().get(0)).toList())
            && body.stream().allMatch(row -> row.width() == rows.get(0).width());
    return labelled ? body.stream().map(MatrixCsv::tail).toList() : rows;
  }

  private static CsvTable.Row tail(CsvTable.Row row) {
    return new CsvTable.Row(row.line(), row.cells().subList(1, row.cells().size()));
  }

  private static boolean areLabels(List<String> cells) {
    return counts(cells, 0) || counts(cells, 1) || (!cells.contains("") && holdsNoNumber(cells));
  }

  private static boolean counts(List<String> cells, int from) {
    return IntStream.range(0, cells.size())
        .allMatch(i -> cells.get(i).equals(String.valueOf(from + i)));
  }

  private static boolean isTitle(CsvTable.Row row) {
    return holdsNoNumber(row.cells());
  }

  private static boolean holdsNoNumber(List<String> cells) {
    return cells.stream()
        .noneMatch(
            cell ->
                Numbers.parse(cell.replace(',', '.')).isPresent() || cell.equalsIgnoreCase("nan"));
  }

  /** Whether the first row is 0, 1, 2, ... and all later numbers are written as fractions. */
  private static boolean startsWithColumnNumbers(List<CsvTable.Row> body) {
    return body.size() > 1
        && counts(body.get(0).cells(), 0)
        && body.stream()
            .skip(1)
            .flatMap(row -> row.cells().stream())
            .noneMatch(cell -> cell.matches("-?\\d+"));
  }

  private static boolean mayBeOneNumber(CsvTable.Row row) {
    return String.join(",", row.cells()).matches("-?\\d+,\\d*[1-9]");
  }
}
