package dev.retc.core.internal.model;

import dev.retc.core.TokenBucket;

/** Messages, kept out of the hot classes because the JIT would allocate them there. */
final class Errors {
  private Errors() {}

  static IllegalArgumentException timetable(TokenBucket bucket, int variant, int horizon) {
    return new IllegalArgumentException(
        """
        needs variant 1 with a horizon of at least the base period, or variant 2 with one of at \
        least 1, and a base period of at most %s; has variant %s, horizon %s and base period %s"""
            .formatted(Timetable.LONGEST_BASE_PERIOD, variant, horizon, bucket.basePeriod()));
  }

  static IllegalArgumentException originOutside() {
    return new IllegalArgumentException("the origin must lie strictly inside every constraint");
  }
}
