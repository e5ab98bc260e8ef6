package dev.retc.internal.host.trip;

/** For each of some signals, the least and the most that it has been of late. */
final class Spans {
  private final double[] lowest;
  private final double[] highest;

  Spans(int signals) {
    lowest = new double[signals];
    highest = new double[signals];
  }

  /** Takes a new value, to which both ends move by a share of their distance. */
  void include(int i, double value, double share) {
    lowest[i] = Math.min(value, lowest[i] + share * (value - lowest[i]));
    highest[i] = Math.max(value, highest[i] + share * (value - highest[i]));
  }

  void copyFrom(Spans other) {
    System.arraycopy(other.lowest, 0, lowest, 0, lowest.length);
    System.arraycopy(other.highest, 0, highest, 0, highest.length);
  }

  /** How far a value is above its span, or with a minus sign below it; 0 inside. */
  double excess(int i, double value) {
    return value - Math.max(lowest[i], Math.min(highest[i], value));
  }
}
