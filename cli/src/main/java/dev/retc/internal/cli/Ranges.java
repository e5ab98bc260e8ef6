package dev.retc.internal.cli;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Lists of whole numbers in which "6..12" stands for a range. */
final class Ranges {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,15})\\s*\\.\\.\\s*(\\d{1,15})");
  private static final int LONGEST = 10_000;

  private Ranges() {}

  /** Returns the numbers of a range, or any other item by itself. */
  static List<String> expand(String item, String option) {
    Matcher range = RANGE.matcher(item.strip());
    if (!range.matches()) {
      return List.of(item.strip());
    }
    long from = Long.parseLong(range.group(1));
    long to = Long.parseLong(range.group(2));
    if (to < from || to - from >= LONGEST) {
      throw new BadInput(
          option + " has " + Words.quote(item) + "; a range must rise, by less than " + LONGEST);
    }
    return LongStream.rangeClosed(from, to).mapToObj(Long::toString).toList();
  }

  /** Splits at the commas that are outside brackets. */
  static List<String> split(String text) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += ("[{".indexOf(c) >= 0 ? 1 : 0) - ("]}".indexOf(c) >= 0 ? 1 : 0);
      if (c == ',' && depth == 0) {
        items.add(text.substring(start, i));
        start = i + 1;
      }
    }
    items.add(text.substring(start));
    return items;
  }

  static List<Integer> positive(List<String> items, String option) {
    List<String> all = items.stream().flatMap(item -> expand(item, option).stream()).toList();
    for (String item : all) {
      if (!item.matches("[1-9]\\d{0,8}")) {
        throw new BadInput(
            option + " has " + Words.quote(item) + "; write numbers above 0, as in 6..12,16");
      }
    }
    return all.stream().map(Integer::valueOf).toList();
  }
}
