package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.CsvTable;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a matrix from a CSV file, below any title, and without the labels of its rows and columns.
 */
final class MatrixCsv {
  private MatrixCsv() {}

  /** {@code name} is the matrix's, as in "B". */
  static List<List<Double>> read(Path file, String name) {
    String text = CsvTable.text(file);
    String last =
        text.lines().filter(line -> line.matches("[^#]*\\d.*")).reduce("", (a, b) -> b).strip();
    // Where semicolons, tabs or bars separate, a comma is a decimal mark.
    char separator =
        (char) ";\t|,".chars().filter(c -> last.indexOf(c) >= 0).findFirst().orElse(' ');
    CsvTable table = new CsvTable(file, text, separator, 1);
    List<CsvTable.Row> body =
        withoutLabels(table.rows()).stream().dropWhile(MatrixCsv::isTitle).toList();
    if (body.isEmpty()) {
      throw new BadInput(file + " has no numbers; save the matrix with one row on each line");
    }
    int width = width(body.get(0));
    for (CsvTable.Row row : body) {
      if (width(row) != width) {
        throw table.error(
            row,
            "has "
                + Words.count(width(row), "cell")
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
    return Arrays.stream(table.numbersOrInfinities(body, columns, names))
        .map(row -> Arrays.stream(row).boxed().toList())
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
            && body.stream().allMatch(row -> width(row) == width(rows.get(0)));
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

  /** Spreadsheets pad rows with empty cells. */
  private static int width(CsvTable.Row row) {
    int width = row.cells().size();
    while (row.cells().get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private static boolean mayBeOneNumber(CsvTable.Row row) {
    return String.join(",", row.cells()).matches("-?\\d+,\\d*[1-9]");
  }
}
