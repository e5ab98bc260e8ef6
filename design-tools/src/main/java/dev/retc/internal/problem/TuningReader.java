package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import java.util.Optional;

/** Reads the [controller] section. */
final class TuningReader {
  private static final int LONGEST_KEEP_ALIVE = 1_000_000;

  private static final double MOST_LOSS = 0.9;

  private TuningReader() {}

  static Problem.Tuning read(Settings settings, long period) {
    int variant = settings.find(Keys.VARIANT).orElse(1);
    int horizon = settings.get(Keys.HORIZON, "" + 2 * period);
    if (variant == 1 && horizon < period) {
      throw settings.error(
          Keys.HORIZON,
          "is %s, but variant 1 needs at least the base period M = %s; raise it, or set controller.variant = 2"
              .formatted(horizon, period));
    }
    boolean periodic = flagOfVariant1(settings, Keys.PERIODIC, variant);
    if (periodic && horizon % period != 0) {
      throw settings.error(
          Keys.HORIZON,
          "is %s, but controller.periodic needs a multiple of the base period M = %s"
              .formatted(horizon, period));
    }
    boolean multiStep = flagOfVariant1(settings, Keys.MULTI_STEP, variant);
    Optional<Problem.ErrorBounds> errors = errorBounds(settings);
    if (multiStep && errors.isPresent()) {
      throw settings.error(
          Keys.MULTI_STEP,
          "does not answer a disturbance in time to keep its bounds; remove it, or the bounds on errors");
    }
    return new Problem.Tuning(
        variant,
        horizon,
        settings.find(Keys.BUCKET_WEIGHT).orElse(0.0),
        settings.find(Keys.SEND_COST).orElse(0.0),
        expectedLoss(settings),
        multiStep,
        settings.find(Keys.WORK_LIMIT).stream().mapToLong(Long::longValue).findFirst(),
        settings.findWithin(Keys.KEEP_ALIVE, period, LONGEST_KEEP_ALIVE).stream()
            .mapToInt(Long::intValue)
            .findFirst(),
        periodic,
        settings.is(Keys.PREVIEW),
        settings.find(Keys.RECOVERY).map("stability"::equals),
        // With one schedule there is nothing for noise to decide.
        noise(settings).filter(noise -> !periodic),
        errors);
  }

  private static double expectedLoss(Settings settings) {
    double loss =
        settings
            .find(Keys.EXPECTED_LOSS)
            .flatMap(stated -> stated.or(() -> settings.find(Keys.LOSS)))
            .orElse(0.0);
    if (loss > MOST_LOSS) {
      throw settings.error(
          Keys.EXPECTED_LOSS,
          "is %s, but retc plans for %s at most".formatted(Numbers.exact(loss), MOST_LOSS));
    }
    return loss;
  }

  private static boolean flagOfVariant1(Settings settings, Key<Boolean> key, int variant) {
    boolean flag = settings.find(key).orElse(false);
    if (flag && variant == 2) {
      throw settings.error(
          key, "works with variant 1 only; remove it, or set controller.variant = 1");
    }
    return flag;
  }

  private static Optional<Problem.ErrorBounds> errorBounds(Settings settings) {
    if (!settings.has(Keys.DISTURBANCE_MAX) && !settings.has(Keys.SENSOR_ERROR_MAX)) {
      return Optional.empty();
    }
    return Optional.of(
        new Problem.ErrorBounds(
            settings.find(Keys.DISTURBANCE_MAX).orElse(new double[settings.sizes().states()]),
            settings.find(Keys.SENSOR_ERROR_MAX).orElse(new double[settings.sizes().outputs()])));
  }

  private static Optional<Problem.Noise> noise(Settings settings) {
    if (settings.has(Keys.NOISE_SCALE) && !settings.has(Keys.EXPECTED_NOISE)) {
      throw settings.error(
          Keys.NOISE_SCALE, "has no effect by itself; add controller.expected_noise = \"auto\"");
    }
    return settings
        .find(Keys.EXPECTED_NOISE)
        .map(
            covariance ->
                new Problem.Noise(covariance, settings.find(Keys.NOISE_SCALE).orElse(1.0)));
  }
}
