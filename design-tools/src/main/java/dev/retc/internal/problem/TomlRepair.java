package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites what people type but TOML forbids, where it can mean only one thing: ".5", "5.", "1/62",
 * "Inf", "True", a typographic minus, a non-breaking space, a Windows path. Line numbers are kept.
 */
final class TomlRepair {
  /** Deeper nesting is refused here, before it overflows the parser's stack. */
  private static final int DEEPEST = 16;

  private static final Pattern TOKEN =
      Pattern.compile(
          String.join(
              "|",
              "#[^\n]*+",
              "\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"{3,5}",
              "'''.*?'{3,5}",
              "(?<string>\"(?:[^\"\\\\\n]++|\\\\.)*+\")",
              "'[^'\n]*+'",
              "(?<curly>[“„][^“”\"\\\\\n]*+[”“])",
              "(?<open>[\\[{])",
              "(?<close>[\\]}])",
              "(?<blank>[\\h&&[^ \t]])",
              "(?<word>[^\\s\\h\\[\\]{}=,#\"'“„]++)(?<isKey>\\h*+=)?"),
          Pattern.DOTALL);

  /** "007" is left to fail: it is more often the tail of "1,007" than a number of its own. */
  private static final Pattern LEADING_ZERO = Pattern.compile(".?(?<!\\d|\\.)0\\d.*");

  /** A string with any other backslash is a Windows path, and all its backslashes are meant. */
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\([btnfr\"\\\\]|u\\p{XDigit}{4}|U\\p{XDigit}{8})");

  private TomlRepair() {}

  static String repair(String text, String place) {
    StringBuilder repaired = new StringBuilder();
    Matcher token = TOKEN.matcher(text);
    int depth = 0;
    while (token.find()) {
      depth += (token.group("open") != null ? 1 : 0) - (token.group("close") != null ? 1 : 0);
      depth = Math.max(0, depth);
      String word = token.group("word");
      if (depth > DEEPEST
          || (word != null && word.chars().filter(c -> c == '.').count() > DEEPEST)) {
        long line = 1 + text.chars().limit(token.start()).filter(c -> c == '\n').count();
        throw new BadInput(
            place + ":" + line + ": nested more than " + DEEPEST + " deep; is it a problem file?");
      }
      token.appendReplacement(repaired, Matcher.quoteReplacement(mended(token)));
    }
    return token.appendTail(repaired).toString();
  }

  private static String mended(Matcher token) {
    String text = token.group();
    if (token.group("curly") != null) {
      return "\"" + text.substring(1, text.length() - 1) + "\"";
    }
    if (token.group("string") != null && ESCAPE.matcher(text).replaceAll("").contains("\\")) {
      return text.replaceAll("\\\\(?!\")", "\\\\\\\\");
    }
    if (token.group("blank") != null || token.group("isKey") != null) {
      return text.replaceAll("\\h", " ");
    }
    if (token.group("word") == null || LEADING_ZERO.matcher(text).matches()) {
      return text;
    }
    String lower = text.toLowerCase(Locale.ROOT);
    if (lower.equals("true") || lower.equals("false") || lower.equals("nan")) {
      return lower;
    }
    OptionalDouble number = Numbers.parseFraction(text);
    // A finite literal that overflows is left for the parser to refuse.
    boolean overflows =
        number.isPresent() && Double.isInfinite(number.getAsDouble()) && lower.contains("e");
    return number.isEmpty() || overflows ? text : Numbers.exact(number.getAsDouble());
  }
}
