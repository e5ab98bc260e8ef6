package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.ejml.simple.SimpleMatrix;

/**
 * One key's value as it was given. A {@link Type} picks the method that reads it.
 *
 * @param value a Number, Boolean, String or {@link TimeSeries}, or a List or Map of such values
 * @param labels the headings of the CSV files that the value came from
 */
public record Setting(String key, Object value, Place place, List<String> labels) {
  private static final double LARGEST = 1e100;

  /** A file and a line in it, or an option with line 0. */
  public record Place(String source, int line) {
    Place(String source) {
      this(source, 0);
    }

    @Override
    public String toString() {
      return line > 0 ? source + ":" + line : source;
    }
  }

  Setting(String key, Object value, Place place) {
    this(key, value, place, List.of());
  }

  /** Reads the options --set, each of the form "section.key=VALUE". */
  public static List<Setting> parseAll(List<String> options) {
    return options.stream().map(text -> parse(text, "--set")).toList();
  }

  private static Setting parse(String text, String option) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw new BadInput(
          option + " " + Words.quote(text) + " has no value; write it like controller.horizon=12");
    }
    return parse(Keys.named(text.substring(0, equals), option), text.substring(equals + 1), option);
  }

  /** Reads the TOML value that an option gives a key. */
  public static Setting parse(Key<?> key, String value, String option) {
    return new Setting(key.name(), TomlText.value(key.name(), value, option), new Place(option));
  }

  BadInput error(String problem) {
    return new BadInput(place + ": " + key + " " + problem);
  }

  /** The entries of a list, or else the value alone. */
  List<?> items() {
    return value instanceof List<?> list ? list : List.of(value);
  }

  /** An item of this value, under the same key. */
  Setting part(Object item) {
    return new Setting(key, item, place);
  }

  boolean isNested() {
    return items().stream().anyMatch(List.class::isInstance);
  }

  /** The number of its numbers. */
  int count() {
    double[][] rows = rows(true);
    return rows.length * rows[0].length;
  }

  String text() {
    if (value instanceof String text) {
      return text;
    }
    throw error("must be text; put it in quotes");
  }

  /** Returns which of the choices it is, whatever its letter case. */
  String choice(String... choices) {
    String text = text().strip().toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(text)) {
      throw error(
          "is " + Words.quote(text()) + "; write \"" + String.join("\" or \"", choices) + "\"");
    }
    return text;
  }

  /** Whether this asks retc to derive the value. */
  boolean isAuto() {
    return value instanceof String text && text.strip().equalsIgnoreCase(Type.AUTO);
  }

  boolean flag() {
    if (value instanceof Boolean flag) {
      return flag;
    }
    throw error("must be true or false, without quotes");
  }

  double number() {
    return entry(value, false);
  }

  double positive() {
    if (!(number() > 0)) {
      throw error("is " + Numbers.exact(number()) + "; it must be above 0");
    }
    return number();
  }

  double notNegative() {
    if (number() < 0) {
      throw error("is " + Numbers.exact(number()) + "; it must be 0 or more");
    }
    return number();
  }

  /** Reads a number from 0 to 1. */
  double share() {
    if (notNegative() > 1) {
      throw error("is " + Numbers.exact(number()) + "; it is a share, so write 0.1 for 10 %");
    }
    return number();
  }

  long whole(long least, long most) {
    double number = number();
    if (number != Math.rint(number) || number < least || number > most) {
      throw error(
          "is " + Numbers.exact(number) + "; write a whole number from " + least + " to " + most);
    }
    return (long) number;
  }

  /** Reads a row or a column with one entry for each {@code thing}. */
  double[] vector(int length, String thing) {
    return vector(rows(false), length, thing);
  }

  /** Like {@link #vector}, but entries may be NaN. */
  double[] vectorWithGaps(int length, String thing) {
    List<?> items = items();
    Predicate<Object> isGap = item -> item instanceof Double number && number.isNaN();
    double[] entries =
        new Setting(key, items.stream().map(item -> isGap.test(item) ? 0.0 : item).toList(), place)
            .vector(length, thing);
    for (int i = 0; i < items.size(); i++) {
      entries[i] = isGap.test(items.get(i)) ? Double.NaN : entries[i];
    }
    return entries;
  }

  /**
   * Like {@link #vector}, but a single number serves for all entries and infinities are allowed.
   */
  double[] bounds(int length, String thing) {
    double[][] rows = rows(true);
    if (value instanceof Number) {
      double[] all = new double[length];
      Arrays.fill(all, rows[0][0]);
      return all;
    }
    return vector(rows, length, thing);
  }

  private double[] vector(double[][] rows, int length, String thing) {
    double[] flat = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    if (rows.length > 1 && rows[0].length > 1) {
      throw error("is a matrix; write a list with one number for each " + thing);
    }
    if (flat.length != length) {
      throw error(
          "has "
              + Words.count(flat.length, "number")
              + "; it needs "
              + length
              + ", one for each "
              + thing);
    }
    return flat;
  }

  /** Reads a matrix. A number is 1 × 1 and a flat list is a row. */
  SimpleMatrix matrix() {
    return new SimpleMatrix(rows(false));
  }

  /** Reads a matrix with one column for each {@code thing}. */
  SimpleMatrix matrix(int columns, String thing) {
    SimpleMatrix matrix = matrix();
    if (matrix.getNumCols() != columns) {
      throw wrongShape(
          matrix, "it needs " + Words.count(columns, "column") + ", one for each " + thing);
    }
    return matrix;
  }

  BadInput wrongShape(SimpleMatrix matrix, String need) {
    return error("is " + matrix.getNumRows() + " x " + matrix.getNumCols() + "; " + need);
  }

  private double[][] rows(boolean allowInfinite) {
    if (!(value instanceof List<?> list)) {
      return new double[][] {{entry(value, allowInfinite)}};
    }
    List<?> rows = list.stream().anyMatch(List.class::isInstance) ? list : List.of(list);
    double[][] entries = new double[rows.size()][];
    for (int i = 0; i < entries.length; i++) {
      if (!(rows.get(i) instanceof List<?> row)) {
        throw error("mixes numbers and rows; write a matrix as [[1, 2], [3, 4]]");
      }
      entries[i] = row.stream().mapToDouble(item -> entry(item, allowInfinite)).toArray();
      if (row.isEmpty()) {
        throw error("is empty or has an empty row; give its numbers or leave the key out");
      }
      if (entries[i].length != entries[0].length) {
        throw error(
            "has "
                + Words.count(entries[i].length, "number")
                + " in row "
                + (i + 1)
                + " but "
                + entries[0].length
                + " in row 1; make the rows equally long");
      }
    }
    return entries;
  }

  private double entry(Object item, boolean allowInfinite) {
    if (!(item instanceof Number given)) {
      throw error("has " + Words.quote(item.toString()) + " where a number belongs");
    }
    double number = given.doubleValue();
    if (Double.isNaN(number)) {
      throw error("contains NaN; replace it with a number");
    }
    if (Math.abs(number) > LARGEST && !(allowInfinite && Double.isInfinite(number))) {
      throw error(
          "contains " + Numbers.exact(number) + "; write a finite number, at most 1e100 in size");
    }
    return number;
  }
}
