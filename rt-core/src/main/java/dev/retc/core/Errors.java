package dev.retc.core;

import dev.retc.core.internal.model.Specification;
import java.util.Arrays;

/**
 * The messages of this package's hot classes. When HotSpot queues a method for its optimising
 * compiler, the calling thread creates all string constants of that method's class, so those
 * classes must have none.
 */
final class Errors {
  private Errors() {}

  static IllegalArgumentException bucket(long rate, long cost, long size) {
    return new IllegalArgumentException(
        "a bucket needs 1 <= rate <= cost <= size <= 1e15, but has rate %s, cost %s and size %s"
            .formatted(rate, cost, size));
  }

  static IllegalArgumentException start(Specification spec, long k, long level, double[] held) {
    return new IllegalArgumentException(
        "needs k >= 0, a level from 0 to %s and a finite held input of length %s, but has %s, %s and %s"
            .formatted(
                spec.timetable.bucket().size(), spec.inputs, k, level, Arrays.toString(held)));
  }
}
