package dev.retc.internal.io;

import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Pieces of messages. */
public final class Words {
  private static final int LONGEST_QUOTE = 60;

  private Words() {}

  /** Returns "1 state" or "4 states". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns a user's text without control characters, which a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  /** Returns a user's text in quotes, shortened to fit in a message. */
  public static String quote(String text) {
    String head = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "\"" + printable(head) + "\"";
  }

  /** Whether a word could be a slip for another: a letter in four is wrong, or two are swapped. */
  public static boolean isSlip(String word, String meant) {
    int edits = distance(word, meant);
    boolean swapped =
        edits == 2 && word.length() > 2 && Arrays.equals(letters(word), letters(meant));
    return swapped || edits <= Math.min(2, (Math.max(word.length(), meant.length()) + 1) / 4);
  }

  private static int[] letters(String word) {
    return word.toLowerCase(Locale.ROOT).chars().sorted().toArray();
  }

  /** The edits that turn one word into another, whatever their letter case. */
  public static int distance(String a, String b) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
  }
}
