package dev.retc.internal.io;

import java.util.Locale;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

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

  /**
   * Whether a word could be a slip for another: about one letter in four is wrong, and two at most.
   */
  public static boolean isSlip(String word, String meant) {
    return distance(word, meant) <= Math.min(2, (Math.max(word.length(), meant.length()) + 1) / 4);
  }

  /** The edits that turn one word into another, whatever their letter case. */
  public static int distance(String a, String b) {
    return new DamerauLevenshteinDistance(null)
        .apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
  }
}
