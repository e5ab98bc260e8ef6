package dev.retc.internal.host.trip;

/** A count that lasting signs of a fault fill, and that passing ones do not. */
final class Evidence {
  private final int enough;
  private int count;

  /** Needs that many steps of signs in a row, or more with breaks. */
  Evidence(int enough) {
    this.enough = enough;
  }

  /** Takes one step's finding, and returns whether the evidence is now enough. */
  boolean add(boolean sign) {
    count = Math.max(0, Math.min(enough, count + (sign ? 1 : -2)));
    return count == enough;
  }

  boolean isEmpty() {
    return count == 0;
  }
}
