package dev.retc.internal.host.exchange;

/**
 * How the lines start that the loop's JVM prints: any number of notes, then an end or a refusal.
 */
public final class Lines {
  public static final String NOTE = "note ";

  /** The name of an {@link Ending} follows, then a space and its explanation. */
  public static final String END = "end ";

  public static final String REFUSED = "refused ";

  private Lines() {}
}
