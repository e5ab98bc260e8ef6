package dev.retc.internal.io;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The rows of a CSV file that are not blank, and its numbers under either decimal mark. */
public final class CsvTable {
  /** The separators that spreadsheets and scripts use. A space stands for any run of blanks. */
  private static final String SEPARATORS = ",;\t| ";

  /** Could be a decimal fraction or a whole number with a thousands separator. */
  private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final int MOST_MEGABYTES = 32;

  /** How far down a header is looked for, below a title. */
  private static final int TITLE_LINES = 50;

  /** A row, with the line of the file on which it starts. */
  public record Row(long line, List<String> cells) {}

  private final Path file;
  private final char separator;
  private final List<Row> rows = new ArrayList<>();

  public static String text(Path file) {
    return TextFile.read(file, MOST_MEGABYTES);
  }

  /**
   * Returns the table from the line on, and with the separator, that has the most known names, if
   * any has one.
   */
  public static Optional<CsvTable> fromHeader(Path file, Predicate<String> isKnown) {
    String[] lines = text(file).split("\n", TITLE_LINES + 1);
    int bestLine = 0;
    char bestSeparator = ',';
    long most = 0;
    for (int line = 0; line < Math.min(lines.length, TITLE_LINES); line++) {
      for (String separator : SEPARATORS.chars().mapToObj(Character::toString).toList()) {
        List<String> cells = List.of(lines[line].split(Pattern.quote(separator), -1));
        long count =
            cells.stream()
                .map(cell -> cell.replaceAll("[\"#\\h]", ""))
                .filter(isKnown)
                .distinct()
                .count();
        // One known name may also be a word of a title, so a header must have numbers below it.
        long score =
            count == 0 || cells.size() < 2
                ? 0
                : 2 * count + (startsNumbers(lines, line + 1) ? 1 : 0);
        if (score > most) {
          most = score;
          bestLine = line;
          bestSeparator = separator.charAt(0);
        }
      }
    }
    // NumPy's savetxt writes the header as a comment.
    lines[bestLine] = lines[bestLine].replaceFirst("^\\h*+#+ *", "");
    String text = String.join("\n", Arrays.copyOfRange(lines, bestLine, lines.length));
    return most == 0
        ? Optional.empty()
        : Optional.of(new CsvTable(file, text, bestSeparator, bestLine + 1L));
  }

  private static boolean startsNumbers(String[] lines, int first) {
    return Arrays.stream(lines)
        .skip(first)
        .filter(line -> line.matches("(?s).*\\w.*"))
        .limit(1)
        .anyMatch(line -> line.matches("(?s)\\W*\\d.*"));
  }

  /** Splits {@code text}, whose first line is line {@code firstLine} of the file. */
  public CsvTable(Path file, String text, char separator, long firstLine) {
    this.file = file;
    this.separator = separator;
    String content =
        separator == ' ' ? text.replaceAll("(?m)^\\h++", "").replaceAll("\\h++", " ") : text;
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
            .ofCsvRecord(content)) {
      for (CsvRecord record : reader) {
        List<String> cells = record.getFields().stream().map(CsvTable::trimmed).toList();
        if (!cells.stream().allMatch(String::isEmpty) && !isComment(cells.get(0))) {
          rows.add(new Row(firstLine - 1 + record.getStartingLineNumber(), cells));
        }
      }
    } catch (CsvParseException | IOException e) {
      throw new BadInput(file + " is not valid CSV; check its quotation marks", e);
    }
  }

  /** A spreadsheet's #DIV/0! or #N/A is a bad value, and its row must not vanish. */
  private static boolean isComment(String first) {
    return first.startsWith("#") && !first.matches("#([A-Z][A-Z/0]*[!?]|N/[AD]|NV)");
  }

  private static String trimmed(String cell) {
    return cell.replaceAll("[\u00A0\u200B\u202F\uFEFF]", " ").strip();
  }

  /** Writes CSV in which a spreadsheet takes no text for a formula. */
  public static String format(List<List<String>> rows) {
    StringWriter text = new StringWriter();
    try (CsvWriter writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      rows.forEach(row -> writer.writeRecord(row.stream().map(CsvTable::inert).toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static String inert(String cell) {
    return cell.matches("(?s)\\s*[=+@-].*") && Numbers.parse(cell).isEmpty() ? "'" + cell : cell;
  }

  public List<Row> rows() {
    return rows;
  }

  public BadInput error(Row row, String problem) {
    return new BadInput(file + ":" + row.line() + ": " + problem);
  }

  /**
   * Reads the given columns of some rows as finite numbers.
   *
   * @param names what to call each column in a message
   */
  public double[][] numbers(List<Row> body, int[] columns, List<String> names) {
    return read(body, columns, names, cell -> OptionalDouble.empty());
  }

  /** The same where "inf" may be an open bound. */
  public double[][] numbersOrInfinities(List<Row> body, int[] columns, List<String> names) {
    return read(
        body,
        columns,
        names,
        cell ->
            Numbers.parse(cell).stream()
                .filter(a -> Double.isInfinite(a) && !cell.matches(".*\\d"))
                .findFirst());
  }

  /** The same where an empty cell or "nan" is NaN. */
  public double[][] numbersOrGaps(List<Row> body, int[] columns, List<String> names) {
    return read(
        body,
        columns,
        names,
        cell ->
            cell.matches("(?i)|nan|na") ? OptionalDouble.of(Double.NaN) : OptionalDouble.empty());
  }

  private double[][] read(
      List<Row> body, int[] columns, List<String> names, Function<String, OptionalDouble> special) {
    boolean points = shows('.', body, columns);
    boolean commas = shows(',', body, columns);
    double[][] numbers = new double[body.size()][columns.length];
    for (int i = 0; i < body.size(); i++) {
      Row row = body.get(i);
      for (int j = 0; j < columns.length; j++) {
        String cell = columns[j] < row.cells().size() ? row.cells().get(columns[j]) : "";
        String is = names.get(j) + " is " + (cell.isEmpty() ? "empty" : Words.quote(cell));
        OptionalDouble number = Numbers.parse(cell.replace(',', '.'));
        if (special.apply(cell).isPresent()) {
          number = special.apply(cell);
        } else if (!(Math.abs(number.orElse(Double.NaN)) <= 1e100)) {
          throw error(row, is + "; write a finite number, at most 1e100 in size");
        }
        if (isAmbiguous(cell, points, commas)) {
          throw error(
              row,
              is
                  + ", which may hold a thousands separator; write all numbers with one decimal"
                  + " mark and no grouping");
        }
        numbers[i][j] = number.getAsDouble();
      }
    }
    return numbers;
  }

  private boolean isAmbiguous(String cell, boolean points, boolean commas) {
    if (!GROUPED.matcher(Numbers.asciiMinus(cell)).matches()) {
      return false;
    }
    // Semicolons go with decimal commas, every other separator with decimal points.
    return cell.contains(",") ? points || (!commas && separator != ';') : commas;
  }

  /** Returns whether some cell can only mean this as its decimal mark. */
  private static boolean shows(char mark, List<Row> body, int[] columns) {
    for (Row row : body) {
      for (int column : columns) {
        String cell = column < row.cells().size() ? row.cells().get(column) : "";
        if (cell.indexOf(mark) >= 0 && !GROUPED.matcher(Numbers.asciiMinus(cell)).matches()) {
          return true;
        }
      }
    }
    return false;
  }
}
