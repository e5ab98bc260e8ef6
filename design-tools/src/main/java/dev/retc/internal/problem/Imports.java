package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.MatFiles;
import dev.retc.internal.io.Words;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Replaces each string that stands for numbers by those numbers, so that settings are complete. */
final class Imports {
  private static final Set<String> NOT_NUMBERS =
      Set.of(
          "name",
          "time",
          "mode",
          "channel",
          "direction",
          "multi_step",
          "offset_free",
          "recover",
          "periodic",
          "recovery",
          "set",
          "states",
          "inputs",
          "outputs",
          "columns");

  /** The keys that may hold a matrix. All others hold a vector or a number. */
  private static final String MATRICES = "[ABCDKPQR]|Qy|Rdu|H[xu]|.*_noise";

  private static final Pattern MAT = Pattern.compile("(?i)(.+\\.mat)(?::(.+))?");
  private static final Pattern CSV = Pattern.compile("(?i).+\\.(csv|tsv|txt)");

  private final Setting setting;
  private final Path beside;
  private final Consumer<Path> opened;

  private Imports(Setting setting, Path beside, Consumer<Path> opened) {
    this.setting = setting;
    this.beside = beside;
    this.opened = opened;
  }

  /** Files are looked for in the directory of {@code beside}, and passed to {@code opened}. */
  static Setting resolve(Setting setting, Path beside, Consumer<Path> opened) {
    String name = setting.key().substring(setting.key().lastIndexOf('.') + 1);
    return new Setting(
        setting.key(),
        new Imports(setting, beside, opened).resolve(name, setting.value()),
        setting.place());
  }

  private Object resolve(String name, Object value) {
    if (NOT_NUMBERS.contains(name.toLowerCase(Locale.ROOT)) || setting.isAuto()) {
      return value;
    }
    if (value instanceof List<?> list) {
      return list.stream().map(item -> resolve(name, item)).toList();
    }
    if (value instanceof Map<?, ?> map) {
      Map<String, Object> resolved = new LinkedHashMap<>();
      map.forEach((field, item) -> resolved.put(field.toString(), resolve(field.toString(), item)));
      return resolved;
    }
    if (!(value instanceof String text)) {
      return value;
    }
    if (!name.equals("setpoint")) {
      return simplified(numbers(name, text.strip()));
    }
    if (!CSV.matcher(text.strip()).matches()) {
      throw setting.error(
          "is "
              + Words.quote(text)
              + "; name a .csv file, or write [[scenario.setpoint]] with step and y");
    }
    return fromFile(text.strip(), SetpointTable::read);
  }

  private List<?> numbers(String name, String text) {
    Matcher mat = MAT.matcher(text);
    if (!mat.matches() && !CSV.matcher(text).matches()) {
      return MatrixText.parse(setting, text, !name.matches(MATRICES));
    }
    return mat.matches()
        ? fromFile(
            mat.group(1), file -> MatFiles.read(file, mat.group(2) == null ? name : mat.group(2)))
        : fromFile(text, file -> MatrixCsv.read(file, name));
  }

  private <T> T fromFile(String text, Function<Path, T> reader) {
    try {
      Path file = beside.resolveSibling(text);
      opened.accept(file);
      return reader.apply(file);
    } catch (InvalidPathException e) {
      throw setting.error("names " + Words.quote(text) + ", which cannot be a file's name here");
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
