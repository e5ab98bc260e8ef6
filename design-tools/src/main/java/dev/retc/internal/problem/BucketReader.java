package dev.retc.internal.problem;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Timetable;
import dev.retc.internal.io.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads the [bucket] section. */
final class BucketReader {
  private static final int LARGEST_FACTOR = 10_000;

  private BucketReader() {}

  static TokenBucket read(Settings settings) {
    refuseFractions(settings);
    long rate = settings.get(Keys.BUCKET_RATE, "1");
    long cost = settings.get(Keys.BUCKET_COST, "4");
    long size = settings.get(Keys.BUCKET_SIZE, "12");
    if (cost < rate) {
      throw settings.error(
          Keys.BUCKET_RATE,
          "is %s, above bucket.cost (%s); to send at every step, make them equal"
              .formatted(rate, cost));
    }
    if (size < cost) {
      throw settings.error(
          Keys.BUCKET_SIZE,
          "is %s, too small to hold one bucket.cost; raise it to %s or more".formatted(size, cost));
    }
    TokenBucket bucket = new TokenBucket(rate, cost, size);
    if (bucket.basePeriod() > Timetable.LONGEST_BASE_PERIOD) {
      throw settings.error(
          Keys.BUCKET_COST,
          "allows one transmission in %s steps, but the limit is %s; sample more slowly or raise bucket.rate"
              .formatted(bucket.basePeriod(), Timetable.LONGEST_BASE_PERIOD));
    }
    return bucket;
  }

  /** Only the bucket's proportions matter, so fractions have an equal bucket of whole numbers. */
  private static void refuseFractions(Settings settings) {
    List<Setting> given = settings.given().filter(key -> Section.BUCKET.holds(key.key())).toList();
    Optional<Setting> fraction =
        given.stream()
            .filter(key -> key.number() > 0 && key.number() != Math.rint(key.number()))
            .findFirst();
    for (int factor = 2; factor <= LARGEST_FACTOR && fraction.isPresent(); factor++) {
      int by = factor;
      if (given.stream().allMatch(key -> isNearlyWhole(by * key.number()))) {
        String whole =
            given.stream()
                .map(key -> Key.ownName(key.key()) + " = " + Math.round(by * key.number()))
                .collect(Collectors.joining(", "));
        throw fraction
            .get()
            .error(
                "is %s, but tokens are whole numbers in any unit; multiply all by %s and write %s"
                    .formatted(Numbers.exact(fraction.get().number()), by, whole));
      }
    }
  }

  private static boolean isNearlyWhole(double number) {
    return Math.abs(number - Math.rint(number)) < 1e-3 * Math.min(1, number);
  }
}
