package dev.retc.internal.io;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Refuses a cell like 1,234 unless the rest of its table shows which mark is the decimal one. */
final class DecimalMarks {
  /** Could be a decimal fraction or a whole number with a thousands separator. */
  private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final char separator;

  /** The marks that some cell can only mean as its decimal one. */
  private final Set<Character> shown = new HashSet<>();

  /** For each mark, the error about the first cell that could be read in two ways. */
  private final Map<Character, BadInput> doubts = new HashMap<>();

  DecimalMarks(char separator) {
    this.separator = separator;
  }

  /** {@code fault} makes an error about this cell from the end of a message. */
  void note(String cell, Function<String, BadInput> fault) {
    char mark = cell.indexOf(',') >= 0 ? ',' : '.';
    if (cell.indexOf(mark) < 0) {
      return;
    }
    if (GROUPED.matcher(Numbers.asciiMinus(cell)).matches()) {
      doubts.computeIfAbsent(
          mark,
          unused ->
              fault.apply(
                  ", which may hold a thousands separator; write all numbers with one decimal mark and no grouping"));
    } else {
      shown.add(mark);
    }
  }

  /** Semicolons go with decimal commas, every other separator with decimal points. */
  void check() {
    BadInput comma = doubts.get(',');
    if (comma != null && (shown.contains('.') || (!shown.contains(',') && separator != ';'))) {
      throw comma;
    }
    BadInput point = doubts.get('.');
    if (point != null && shown.contains(',')) {
      throw point;
    }
  }
}
