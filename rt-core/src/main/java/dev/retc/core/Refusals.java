package dev.retc.core;

import java.util.Arrays;

/**
 * The messages of the classes on the hot path. When HotSpot queues a method for its optimising
 * compiler, the calling thread creates all string constants of that method's class, so those
 * classes must have none.
 */
final class Refusals {
  private Refusals() {}

  static IllegalArgumentException bucket(long rate, long cost, long size) {
    return new IllegalArgumentException(
        "a bucket needs 1 <= rate <= cost <= size <= 1e15, but has rate "
            + (rate + ", cost " + cost + " and size " + size));
  }

  static IllegalArgumentException timetable(TokenBucket bucket, int variant, int horizon) {
    return new IllegalArgumentException(
        ("needs variant 1 with a horizon of at least the base period, or variant 2 with one of at")
            + (" least 1, and a base period of at most " + Timetable.LONGEST_BASE_PERIOD)
            + ("; has variant " + variant + ", horizon " + horizon)
            + (" and base period " + bucket.basePeriod()));
  }

  static IllegalArgumentException start(Specification spec, long k, long level, double[] held) {
    return new IllegalArgumentException(
        ("needs k >= 0, a level from 0 to " + spec.timetable.bucket().size())
            + (" and a finite held input of length " + spec.inputs)
            + (", but has " + k + ", " + level + " and " + Arrays.toString(held)));
  }

  static IllegalArgumentException ragged() {
    return new IllegalArgumentException("the rows of a matrix differ in length");
  }

  static IllegalArgumentException indefinite() {
    return new IllegalArgumentException("the cost is not positive definite in the inputs");
  }

  static IllegalArgumentException originOutside() {
    return new IllegalArgumentException("the origin must lie strictly inside every constraint");
  }
}
