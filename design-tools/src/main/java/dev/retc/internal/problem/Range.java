package dev.retc.internal.problem;

/** The values that a signal may take. An open side is infinite. */
public record Range(double lowest, double highest) {
  public double width() {
    return highest - lowest;
  }

  /** The distance from a value to the farther end. */
  public double reachFrom(double value) {
    return Math.max(highest - value, value - lowest);
  }

  public double clamp(double value) {
    return Math.max(lowest, Math.min(highest, value));
  }
}
