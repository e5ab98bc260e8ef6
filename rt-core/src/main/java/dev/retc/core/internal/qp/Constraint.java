package dev.retc.core.internal.qp;

/** A constraint is one side of a row, as an int: 2·row, plus 1 for the lower bound. */
public final class Constraint {
  static final int NONE = -1;

  private Constraint() {}

  public static int of(int row, boolean lower) {
    return 2 * row + (lower ? 1 : 0);
  }

  public static int row(int constraint) {
    return constraint >> 1;
  }

  /** The constraint is sign · a'e ≤ sign · bound. */
  static int sign(int constraint) {
    return 1 - 2 * (constraint & 1);
  }
}
