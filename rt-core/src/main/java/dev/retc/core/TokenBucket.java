package dev.retc.core;

/**
 * A bandwidth limit: β⁺ = min(β + g − γc, b), where γ is 1 on a transmission and β stays ≥ 0.
 *
 * @param rate g, the tokens gained in each step
 * @param cost c, the tokens that one transmission takes
 * @param size b, the most tokens that the bucket holds
 */
public record TokenBucket(long rate, long cost, long size) {

  private static final long LARGEST = 1_000_000_000_000_000L;

  /**
   * Checks the limit.
   *
   * @throws IllegalArgumentException unless 1 ≤ rate ≤ cost ≤ size ≤ 10¹⁵
   */
  public TokenBucket {
    if (rate < 1 || cost < rate || size < cost || size > LARGEST) {
      throw Errors.bucket(rate, cost, size);
    }
  }

  /** Returns M = ⌈c/g⌉, the shortest period at which one can send for ever. */
  public long basePeriod() {
    return (cost + rate - 1) / rate;
  }

  /** Returns whether a transmission is allowed at the given level. */
  public boolean allows(long level) {
    return level + rate >= cost;
  }

  /** Returns the level one step later. It is negative if the transmission was not allowed. */
  public long next(long level, boolean transmit) {
    return Math.min(size, level + rate - (transmit ? cost : 0));
  }
}
