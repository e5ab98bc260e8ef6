package dev.retc.core.internal.model;

import dev.retc.core.TokenBucket;

/**
 * A token bucket's arithmetic over several steps.
 *
 * <p>The <i>spare level</i> of a schedule is the highest that the bucket could have if the schedule
 * had one more transmission.
 */
public final class Levels {
  /** The spare level when no further transmission fits. */
  public static final long NO_SPARE = -1;

  private Levels() {}

  /** Returns the level after {@code steps} holds. */
  public static long refilled(TokenBucket bucket, long level, int steps) {
    return Math.min(bucket.size(), level + steps * bucket.rate());
  }

  /** Returns the least level before a step that leaves {@code after} tokens. */
  public static long needed(TokenBucket bucket, long after, boolean transmit) {
    return Math.max(0, after - bucket.rate() + (transmit ? bucket.cost() : 0));
  }

  public static long spareAfterSend(TokenBucket bucket, long spare) {
    return spare < 0 ? NO_SPARE : Math.max(NO_SPARE, spare + bucket.rate() - bucket.cost());
  }

  /** The extra transmission is an earlier one, or replaces this hold. */
  public static long spareAfterHold(TokenBucket bucket, long level, long spare) {
    return Math.max(
        spare < 0 ? NO_SPARE : bucket.next(spare, false), level + bucket.rate() - bucket.cost());
  }
}
