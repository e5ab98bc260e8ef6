package dev.retc.core;

/** The tables for a horizon would not fit in this JVM's heap. Thrown before any is built. */
public final class HorizonTooLongException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** See {@link #longestHorizon()}. */
  private final int longestHorizon;

  HorizonTooLongException(String message, int longestHorizon) {
    super(message);
    this.longestHorizon = longestHorizon;
  }

  /** Returns the longest horizon that fits, or 0 if none does. */
  public int longestHorizon() {
    return longestHorizon;
  }
}
