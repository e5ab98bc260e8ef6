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

  /** How far a value is outside its span; negative inside. */
  double distance(int i, double value) {
    return Math.max(lowest[i] - value, value - highest[i]);
  }
}
