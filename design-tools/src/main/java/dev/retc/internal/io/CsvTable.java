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
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The rows of a CSV file that are not blank, and its numbers under either decimal mark. Only the
 * text is kept, and it is split anew on each pass: as objects, rows take twenty times the memory.
 */
public final class CsvTable {
  /** How programs write a value that is missing. */
  private static final Set<String> GAPS = Set.of("", "nan", "na", "n/a", "#n/a");

  /** The separators that spreadsheets and scripts use. A space stands for any run of blanks. */
  private static final String SEPARATORS = ",;\t| ";

  private static final Pattern ODD_BLANKS = Pattern.compile("[\u00A0\u200B\u202F\uFEFF]");

  private static final int MOST_MEGABYTES = 32;

  /** How far down a header is looked for, below a title. */
  private static final int TITLE_LINES = 50;

  /** A row, with the line of the file on which it starts. */
  public record Row(long line, List<String> cells) {
    /** The cells up to the last that is filled. Spreadsheets pad rows with empty ones. */
    public int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }
  }

  private final Path file;
  private final char separator;
  private final String content;
  private final long firstLine;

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
    this.firstLine = firstLine;
    content = separator == ' ' ? text.replaceAll("(?m)^\\h++", "").replaceAll("\\h++", " ") : text;
  }

  public Stream<Row> rows() {
    Iterator<CsvRecord> records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
            .ofCsvRecord(content)
            .iterator();
    return Stream.generate(() -> next(records))
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .filter(row -> row.width() > 0 && !isComment(row.cells().get(0)));
  }

  private Optional<Row> next(Iterator<CsvRecord> records) {
    try {
      if (!records.hasNext()) {
        return Optional.empty();
      }
      CsvRecord record = records.next();
      List<String> cells = new ArrayList<>(record.getFields());
      cells.replaceAll(cell -> ODD_BLANKS.matcher(cell).replaceAll(" ").strip());
      return Optional.of(new Row(firstLine - 1 + record.getStartingLineNumber(), cells));
    } catch (CsvParseException e) {
      throw new BadInput(file + " is not valid CSV; check its quotation marks", e);
    }
  }

  /** The first row. A table from {@link #fromHeader} has one. */
  public Row header() {
    return rows().findFirst().orElseThrow();
  }

  /** The rows below the header. */
  public Iterable<Row> body() {
    return () -> rows().skip(1).iterator();
  }

  /** A spreadsheet's #DIV/0! or #N/A is a bad value, and its row must not vanish. */
  private static boolean isComment(String first) {
    return first.startsWith("#") && !first.matches("#([A-Z][A-Z/0]*[!?]|N/[AD]|NV)");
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

  public BadInput error(Row row, String problem) {
    return new BadInput(file + ":" + row.line() + ": " + problem);
  }

  /**
   * Reads the given columns of some rows as finite numbers, and returns an array for each column.
   *
   * @param names what to call each column in a message
   */
  public double[][] numbers(Iterable<Row> body, int[] columns, List<String> names) {
    return read(body, columns, names, cell -> OptionalDouble.empty());
  }

  /** The same where "inf" may be an open bound. */
  public double[][] numbersOrInfinities(Iterable<Row> body, int[] columns, List<String> names) {
    return read(
        body,
        columns,
        names,
        cell ->
            Numbers.parse(cell).stream()
                .filter(a -> Double.isInfinite(a) && !cell.matches(".*\\d"))
                .findFirst());
  }

  /** The same where a gap is NaN. */
  public double[][] numbersOrGaps(Iterable<Row> body, int[] columns, List<String> names) {
    return read(
        body,
        columns,
        names,
        cell ->
            GAPS.contains(cell.toLowerCase(Locale.ROOT))
                ? OptionalDouble.of(Double.NaN)
                : OptionalDouble.empty());
  }

  private double[][] read(
      Iterable<Row> body,
      int[] columns,
      List<String> names,
      Function<String, OptionalDouble> special) {
    DecimalMarks marks = new DecimalMarks(separator);
    List<DoubleStream.Builder> numbers =
        Stream.generate(DoubleStream::builder).limit(columns.length).toList();
    for (Row row : body) {
      for (int j = 0; j < columns.length; j++) {
        String cell = columns[j] < row.cells().size() ? row.cells().get(columns[j]) : "";
        String name = names.get(j);
        Function<String, BadInput> fault =
            why -> error(row, name + " is " + (cell.isEmpty() ? "empty" : Words.quote(cell)) + why);
        numbers.get(j).add(special.apply(cell).orElseGet(() -> finite(cell, fault)));
        marks.note(cell, fault);
      }
    }
    marks.check();
    return numbers.stream().map(column -> column.build().toArray()).toArray(double[][]::new);
  }

  private static double finite(String cell, Function<String, BadInput> fault) {
    double number = Numbers.parse(cell.replace(',', '.')).orElse(Double.NaN);
    if (!(Math.abs(number) <= 1e100)) {
      throw fault.apply("; write a finite number, at most 1e100 in size");
    }
    return number;
  }
}
