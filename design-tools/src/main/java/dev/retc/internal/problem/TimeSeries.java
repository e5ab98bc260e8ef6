package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.CsvTable;
import dev.retc.internal.io.PackedColumns;
import dev.retc.internal.io.Words;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Named columns of numbers from a CSV file, one of which is the time. A gap is NaN. It is saved
 * with the settings, so a controller file needs no other.
 */
@SuppressWarnings("ArrayRecordComponent")
record TimeSeries(List<String> headings, double[][] columns) {
  /** The names of the first count steps, those of the rest seconds. */
  static final List<String> CLOCKS = List.of("step", "k", "time", "t");

  /** Beyond this, a TOML parser takes seconds to read the rows as text. */
  private static final int MOST_PLAIN_NUMBERS = 20_000;

  private static final Pattern NUMERIC = Pattern.compile("\\W*\\d.*");

  static TimeSeries read(Path file) {
    CsvTable table =
        CsvTable.fromHeader(file, cell -> CLOCKS.contains(Heading.of(cell).name()))
            .orElseThrow(
                () ->
                    new BadInput(
                        file + " has no header; start it with a line like time,y1 or step,d1"));
    List<String> header = table.header().cells();
    if (!table.body().iterator().hasNext()) {
      throw new BadInput(file + " has no values below its header; add a row");
    }
    // A column without a name is the index of a data frame, and one without numbers holds remarks.
    boolean[] numeric = new boolean[header.size()];
    for (CsvTable.Row row : table.body()) {
      checkWidth(table, row, header);
      for (int j = 0; j < Math.min(numeric.length, row.cells().size()); j++) {
        numeric[j] = numeric[j] || NUMERIC.matcher(row.cells().get(j)).matches();
      }
    }
    int[] kept =
        IntStream.range(0, header.size())
            .filter(j -> numeric[j] && !header.get(j).isEmpty())
            .toArray();
    List<String> names = Arrays.stream(kept).mapToObj(header::get).toList();
    return new TimeSeries(names, table.numbersOrGaps(table.body(), kept, names));
  }

  private static void checkWidth(CsvTable table, CsvTable.Row row, List<String> header) {
    if (row.width() > header.size()
        || row.cells().size() < header.size() - Collections.frequency(header, "")) {
      throw table.error(
          row,
          "has %s, but the header has %s; check its separators and decimal marks"
              .formatted(Words.count(row.cells().size(), "cell"), header.size()));
    }
  }

  int rows() {
    return columns.length == 0 ? 0 : columns[0].length;
  }

  boolean isLong() {
    return (long) rows() * columns.length > MOST_PLAIN_NUMBERS;
  }

  /** As it is saved: with a list of rows or, if it is long, with its columns packed. */
  Map<String, Object> toTable() {
    Map<String, Object> table = new LinkedHashMap<>();
    table.put("columns", headings);
    if (isLong()) {
      table.put("packed", PackedColumns.pack(columns));
    } else {
      table.put(
          "rows",
          IntStream.range(0, rows())
              .mapToObj(i -> Arrays.stream(columns).map(column -> column[i]).toList())
              .toList());
    }
    return table;
  }

  /** Reads what {@link #toTable} wrote, if that is what the setting holds. */
  static Optional<TimeSeries> fromTable(Setting setting) {
    if (!(setting.value() instanceof Map<?, ?> table
        && table.get("columns") instanceof List<?> names)) {
      return Optional.empty();
    }
    List<String> headings = names.stream().map(Object::toString).toList();
    if (table.get("packed") instanceof String packed) {
      return Optional.of(
          new TimeSeries(
              headings,
              PackedColumns.unpack(packed, headings.size())
                  .orElseThrow(() -> setting.error("is damaged; name its CSV file again"))));
    }
    if (!(table.get("rows") instanceof List<?> rows)) {
      return Optional.empty();
    }
    double[][] columns = new double[headings.size()][rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      double[] row =
          new Setting(setting.key(), rows.get(i), setting.place())
              .vectorWithGaps(columns.length, "column");
      for (int j = 0; j < row.length; j++) {
        columns[j][i] = row[j];
      }
    }
    return Optional.of(new TimeSeries(headings, columns));
  }
}
