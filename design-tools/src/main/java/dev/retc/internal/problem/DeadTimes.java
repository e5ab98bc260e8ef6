package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** Reads plant.delay, in steps. */
final class DeadTimes {
  private static final int MOST_PAST_INPUTS = 150;

  private DeadTimes() {}

  /** One number serves all inputs, and a list names each. Disturbances that it leaves out get 0. */
  static double[] ofSignals(Settings settings, boolean continuous, int inputs, int disturbances) {
    double[] seconds =
        settings
            .setting(Keys.DEAD_TIME)
            .map(
                given ->
                    disturbances > 0 && given.count() == inputs + disturbances
                        ? given.bounds(inputs + disturbances, "input and disturbance")
                        : given.bounds(inputs, "input"))
            .orElse(new double[0]);
    return inSteps(settings, continuous, Arrays.copyOf(seconds, inputs + disturbances));
  }

  /** The same for each entry of a transfer matrix, which may have a matrix of them. */
  static double[][] ofEntries(
      Settings settings, boolean continuous, int outputs, int inputs, int disturbances) {
    int columns = inputs + disturbances;
    Optional<Setting> each =
        settings.setting(Keys.DEAD_TIME).filter(given -> outputs > 1 && given.isNested());
    if (each.isEmpty()) {
      double[] row = ofSignals(settings, continuous, inputs, disturbances);
      return Stream.generate(() -> row).limit(outputs).toArray(double[][]::new);
    }
    SimpleMatrix seconds = each.get().matrix();
    if (seconds.getNumRows() != outputs || seconds.getNumCols() != columns) {
      throw each.get()
          .wrongShape(seconds, "it must be %s x %s, like plant.num".formatted(outputs, columns));
    }
    return Stream.of(seconds.toArray2())
        .map(row -> inSteps(settings, continuous, row))
        .toArray(double[][]::new);
  }

  private static double[] inSteps(Settings settings, boolean continuous, double[] seconds) {
    if (!settings.has(Keys.DEAD_TIME)) {
      return seconds;
    }
    if (Arrays.stream(seconds).anyMatch(time -> time < 0)) {
      throw settings.error(Keys.DEAD_TIME, "is negative; write the dead time in seconds");
    }
    double period =
        settings
            .find(Keys.PERIOD)
            .orElseThrow(() -> settings.error(Keys.DEAD_TIME, "is in seconds; add plant.period"));
    double[] steps =
        Arrays.stream(seconds)
            .map(time -> Math.min(time / period, MOST_PAST_INPUTS + 1))
            .map(d -> Math.abs(d - Math.rint(d)) < 1e-9 ? Math.rint(d) : d)
            .toArray();
    if (!continuous && Arrays.stream(steps).anyMatch(d -> d != Math.rint(d))) {
      throw settings.error(
          Keys.DEAD_TIME,
          "is no whole number of periods, which a discrete plant needs; round it, or give the continuous model");
    }
    return steps;
  }

  static void checkTotal(Settings settings, Plant plant) {
    if (PastInputs.of(plant).count() > MOST_PAST_INPUTS) {
      throw settings.error(
          settings.has(Keys.DEAD_TIME) ? Keys.DEAD_TIME : Keys.NUM,
          "is more than %s steps of dead time in all, and each is a state; lengthen plant.period"
              .formatted(MOST_PAST_INPUTS));
    }
  }
}
