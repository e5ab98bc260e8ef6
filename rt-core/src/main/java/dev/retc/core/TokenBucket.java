package dev.retc.core;

/**
 * A bandwidth limit: β⁺ = min(β + g − γc, b), where γ is 1 on a transmission and β stays ≥ 0.
 *
 * @param rate g, the tokens gained in each step
 * @param cost c, the tokens that one transmission takes
 * @param size b, the most tokens that the bucket holds
 */
public record TokenBucket(long rate, long cost, long size) {
  /** The spare level when no further transmission fits. */
  static final long NO_SPARE = -1;

  private static final long LARGEST = 1_000_000_000_000_000L;

  /**
   * Checks the limit.
   *
   * @throws IllegalArgumentException unless 1 ≤ rate ≤ cost ≤ size ≤ 10¹⁵
   */
  public TokenBucket {
    if (rate < 1 || cost < rate || size < cost || size > LARGEST) {
      throw Refusals.bucket(rate, cost, size);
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

  /** Returns the level after {@code steps} silent steps. */
  long refilled(long level, int steps) {
    return Math.min(size, level + steps * rate);
  }

  /** Returns the least level before a step that leaves {@code after} tokens. */
  long needed(long after, boolean transmit) {
    return Math.max(0, after - rate + (transmit ? cost : 0));
  }

  /** Returns the level from which the periodic controller can take over at its phase j. */
  long terminalLevel(int j) {
    return j == 0 ? cost - rate : (j - 1) * rate;
  }

  /**
   * The spare level is the highest that the bucket could have if the schedule so far had one more
   * transmission. This returns it after a send.
   */
  long spareAfterSend(long spare) {
    return spare < 0 ? NO_SPARE : Math.max(NO_SPARE, spare + rate - cost);
  }

  /** Returns it after a hold: the extra transmission is an earlier one, or replaces this hold. */
  long spareAfterHold(long level, long spare) {
    return Math.max(spare < 0 ? NO_SPARE : next(spare, false), level + rate - cost);
  }
}
