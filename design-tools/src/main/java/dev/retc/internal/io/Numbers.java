package dev.retc.internal.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Numbers as text, the same in every locale. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)(e[+-]?\\d++)?");
  private static final Pattern INFINITY = Pattern.compile("[+-]?(inf|infinity|∞)");
  private static final Pattern MINUS = Pattern.compile("[−–‐‑﹣－]");

  private Numbers() {}

  /** Returns text that reads back as exactly this number. */
  public static String exact(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "inf" : "-inf";
    }
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return Double.toString(value).toLowerCase(Locale.ROOT);
  }

  /** Rounds to six digits, for a person. */
  public static String brief(double value) {
    return brief(value, 6);
  }

  public static String brief(double[] values) {
    return Arrays.stream(values).mapToObj(Numbers::brief).toList().toString();
  }

  public static String brief(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return exact(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    boolean plain = Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9;
    return plain
        ? rounded.toPlainString()
        : String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", value);
  }

  /** Rounds a finite number to so many significant digits. */
  public static double rounded(double value, int digits) {
    return new BigDecimal(value).round(new MathContext(digits)).doubleValue();
  }

  /** Rounds towards zero, for a limit that a person may type in again. Infinity stays. */
  public static double roundedDown(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits, RoundingMode.DOWN)).doubleValue()
        : value;
  }

  public static String bytes(long count) {
    return count < 999_500 ? brief(count / 1e3, 3) + " kB" : brief(count / 1e6, 3) + " MB";
  }

  /** Turns the dashes that word processors put before numbers into the ASCII minus. */
  public static String asciiMinus(String text) {
    return MINUS.matcher(text).replaceAll("-");
  }

  /**
   * Reads a decimal number or an infinity. Unlike Java's parser it refuses "1f", "0x1p3" and NaN.
   */
  public static OptionalDouble parse(String text) {
    String plain = asciiMinus(text).strip().toLowerCase(Locale.ROOT);
    if (DECIMAL.matcher(plain).matches()) {
      return OptionalDouble.of(Double.parseDouble(plain));
    }
    if (INFINITY.matcher(plain).matches()) {
      return OptionalDouble.of(
          plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }
    return OptionalDouble.empty();
  }

  /** The same, or a fraction like -1/62 that is finite. */
  public static OptionalDouble parseFraction(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return parse(text);
    }
    double value =
        parse(text.substring(0, slash)).orElse(Double.NaN)
            / parse(text.substring(slash + 1)).orElse(Double.NaN);
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
