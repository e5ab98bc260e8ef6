package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.MatFiles;
import dev.retc.internal.io.Words;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Replaces each string that stands for numbers by those numbers, so that settings are complete. */
final class Imports {
  private static final Pattern MAT = Pattern.compile("(?i)(.+\\.mat)(?::(.+))?");
  private static final Pattern CSV = Pattern.compile("(?i).+\\.(csv|tsv|txt)");

  private final Setting setting;
  private final Path beside;
  private final Consumer<Path> opened;
  private final List<String> labels = new ArrayList<>();

  private Imports(Setting setting, Path beside, Consumer<Path> opened) {
    this.setting = setting;
    this.beside = beside;
    this.opened = opened;
  }

  /** Files are looked for in the directory of {@code beside}, and passed to {@code opened}. */
  static Setting resolve(Setting setting, Path beside, Consumer<Path> opened) {
    Imports imports = new Imports(setting, beside, opened);
    Key<?> key = Keys.named(setting.key(), setting.place().toString());
    Object value =
        switch (key.type.form()) {
          case TIME_SERIES -> imports.timeSeries(key);
          case MATRIX_OR_AUTO ->
              setting.isAuto() ? Type.AUTO : imports.resolve(key, setting.value());
          default -> imports.resolve(key, setting.value());
        };
    return new Setting(setting.key(), value, setting.place(), List.copyOf(imports.labels));
  }

  private Object timeSeries(Key<?> key) {
    if (!(setting.value() instanceof String text)) {
      return TimeSeries.fromTable(setting)
          .map(Object.class::cast)
          .orElseGet(() -> resolve(key, setting.value()));
    }
    if (!CSV.matcher(text.strip()).matches()) {
      throw setting.error(
          "is %s; name a .csv file, or write [[%s]] with the keys %s"
              .formatted(Words.quote(text), key, Spelling.list(key.type.fields())));
    }
    return fromFile(text.strip(), TimeSeries::read);
  }

  private Object resolve(Key<?> key, Object value) {
    if (key.type.form() == Type.Form.TEXT) {
      return value;
    }
    if (value instanceof List<?> list) {
      return list.stream().map(item -> resolve(key, item)).toList();
    }
    if (value instanceof Map<?, ?> table && !key.type.fields().isEmpty()) {
      Map<Object, Object> resolved = new LinkedHashMap<>();
      table.forEach((name, item) -> resolved.put(name, resolve(field(key, name.toString()), item)));
      return resolved;
    }
    return value instanceof String text && key.type.fields().isEmpty()
        ? simplified(numbers(key, text.strip()))
        : value;
  }

  private Key<?> field(Key<?> key, String written) {
    return Spelling.resolve(written, key.type.fields(), setting.place() + ": " + key);
  }

  private List<?> numbers(Key<?> key, String text) {
    String name = Key.ownName(key.name());
    Matcher mat = MAT.matcher(text);
    if (mat.matches()) {
      return fromFile(
          mat.group(1), file -> MatFiles.read(file, mat.group(2) == null ? name : mat.group(2)));
    }
    return CSV.matcher(text).matches()
        ? fromFile(text, file -> MatrixCsv.read(file, name, labels::add))
        : MatrixText.parse(setting, text, !key.type.form().isMatrix());
  }

  private <T> T fromFile(String text, Function<Path, T> reader) {
    try {
      Path file = beside.resolveSibling(text);
      opened.accept(file);
      return reader.apply(file);
    } catch (InvalidPathException e) {
      throw setting.error("names " + Words.quote(text) + ", which cannot be a file's name here");
    } catch (OutOfMemoryError e) {
      throw setting.error(
          "names %s, which is too large for this heap; raise it with RETC_JAVA_OPTS=-Xmx2g"
              .formatted(Words.quote(text)));
    } catch (BadInput e) {
      throw new BadInput(setting.place() + ": " + setting.key() + ": " + e.getMessage(), e);
    }
  }

  /** As in MATLAB, a 1 × 1 matrix is a number; and a single row is a flat list. */
  private static Object simplified(List<?> rows) {
    if (rows.size() == 1
        && rows.get(0) instanceof List<?> row
        && row.stream().allMatch(Double.class::isInstance)) {
      return row.size() == 1 ? row.get(0) : row;
    }
    return rows;
  }
}
