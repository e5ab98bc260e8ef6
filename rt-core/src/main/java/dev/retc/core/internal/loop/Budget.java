package dev.retc.core.internal.loop;

/** The work limit of one decision, which its searches share. */
final class Budget {
  private long limit;
  private long spent;

  void start(long units) {
    limit = units;
    spent = 0;
  }

  boolean isLimited() {
    return limit < Long.MAX_VALUE;
  }

  long rest() {
    return Math.max(0, limit - spent);
  }

  /** For a search that others may have to follow. */
  long half() {
    return rest() / 2;
  }

  void spend(long units) {
    spent += units;
  }

  long spent() {
    return spent;
  }
}
