package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a matrix as MATLAB takes it, "[0 1; -2 -3]", or as NumPy prints it. */
final class MatrixText {
  private static final Pattern NUMPY_CALL =
      Pattern.compile(
          "(?s)(?:\\w+\\.)?(?:array|matrix)\\((.*\\])\\s*(?:,\\s*dtype=[\\w.]+\\s*)?\\)");
  private static final Pattern NUMPY_ROW = Pattern.compile("\\[([^\\[\\]]*+)\\][\\s,]*+");

  /** NumPy wraps at 75 characters, so a line that it has wrapped is at least this long. */
  private static final int WRAPPED_LINE = 55;

  private final Setting setting;
  private final boolean isVector;

  private MatrixText(Setting setting, boolean isVector) {
    this.setting = setting;
    this.isVector = isVector;
  }

  static List<List<Double>> parse(Setting setting, String text, boolean isVector) {
    return new MatrixText(setting, isVector).rows(text.replaceAll("\\h", " ").strip());
  }

  private List<List<Double>> rows(String text) {
    Matcher call = NUMPY_CALL.matcher(text);
    String body = call.matches() ? call.group(1).strip() : text.replaceFirst(";$", "").strip();
    if (body.endsWith("]'")) {
      return transposed(rows(body.substring(0, body.length() - 1)));
    }
    if (body.startsWith("[") && body.endsWith("]")) {
      body = body.substring(1, body.length() - 1).strip();
    }
    if (body.startsWith("[")) {
      return nested(body);
    }
    return call.matches() || isWrappedVector(body) ? List.of(numbers(body)) : flat(body);
  }

  /** Tells the long lines of a printed vector from MATLAB's rows, where only one of them fits. */
  private boolean isWrappedVector(String body) {
    List<String> lines = body.lines().toList();
    int last = lines.size() - 1;
    return last > 0
        && !body.matches("(?s).*([;%]|\\.\\.\\.).*")
        && lines.stream().limit(last).allMatch(line -> line.length() >= WRAPPED_LINE)
        && (isVector || numbers(lines.get(last)).size() < numbers(lines.get(0)).size());
  }

  /** NumPy wraps long rows, so only brackets end one. */
  private List<List<Double>> nested(String body) {
    List<List<Double>> rows = new ArrayList<>();
    Matcher row = NUMPY_ROW.matcher(body);
    for (int at = 0; at < body.length(); at = row.end()) {
      if (!row.region(at, body.length()).lookingAt()) {
        throw setting.error(
            "has brackets that do not make a matrix; write it like \"[0 1; -2 -3]\"");
      }
      rows.add(numbers(row.group(1)));
    }
    return rows;
  }

  /** In MATLAB a semicolon or a line end closes a row, unless three dots continue it. */
  private List<List<Double>> flat(String body) {
    String joined = body.replaceAll("%[^\n]*", "").replaceAll("\\.\\.\\. *\n", " ");
    List<List<Double>> rows =
        Pattern.compile("[;\n]")
            .splitAsStream(joined)
            .map(this::numbers)
            .filter(row -> !row.isEmpty())
            .toList();
    return rows.isEmpty() ? List.of(List.of()) : rows;
  }

  private List<Double> numbers(String row) {
    return Pattern.compile("[\\s,]+")
        .splitAsStream(row.replaceAll(" */ *", "/"))
        .filter(word -> !word.isEmpty())
        .map(this::number)
        .toList();
  }

  private double number(String word) {
    if (word.equals("...")) {
      throw setting.error(
          "was shortened by NumPy; print it with numpy.set_printoptions(threshold=10**6)");
    }
    return Numbers.parseFraction(word)
        .orElseThrow(
            () ->
                setting.error(
                    "has "
                        + Words.quote(word)
                        + " where a number belongs; write "
                        + (setting.key().startsWith("controller.expected_") ? "\"auto\" or " : "")
                        + "numbers, or name a .csv or .mat file"));
  }

  private List<List<Double>> transposed(List<List<Double>> rows) {
    if (rows.stream().anyMatch(row -> row.size() != rows.get(0).size())) {
      throw setting.error("has rows of different lengths; make them equally long");
    }
    return IntStream.range(0, rows.get(0).size())
        .mapToObj(j -> rows.stream().map(row -> row.get(j)).toList())
        .toList();
  }
}
