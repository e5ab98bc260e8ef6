package dev.retc.internal.problem;

import dev.retc.core.TokenBucket;
import dev.retc.internal.io.Numbers;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks settings and turns them into a {@link Problem}. */
public final class ProblemReader {

  private static final int LONGEST_BASE_PERIOD = 1000;

  /** Whole numbers up to here are exact as doubles. */
  static final long LARGEST_COUNT = 1_000_000_000_000_000L;

  private final Settings settings;

  private ProblemReader(Settings settings) {
    this.settings = settings;
  }

  public static Problem read(Path file) {
    return read(Settings.read(file));
  }

  public static Problem read(Settings settings) {
    return new ProblemReader(settings).problem();
  }

  private Problem problem() {
    Problem.Plant plant = PlantReader.plant(settings);
    Signals signals = Signals.read(settings, plant);
    PastInputs past = PlantReader.pastInputs(settings, plant);
    OperatingPoint point = PlantReader.operatingPoint(settings, plant, past);
    Problem.Cost cost = CostReader.read(settings, plant, past);
    Problem.Constraints limits = ConstraintReader.read(settings, plant, signals, point);
    OperatingPoint origin = Interior.find(settings, plant, limits, point, past);
    int n = origin.x().length;
    int m = origin.u().length;
    TokenBucket bucket = bucket();
    Problem.Tuning tuning = TuningReader.read(settings, bucket, plant);
    String name =
        settings
            .find("name")
            .map(Setting::text)
            .orElse(String.valueOf(settings.file().getFileName()));
    Hardware hardware = HardwareReader.read(settings, m, plant.outputMap().getNumRows());
    ScenarioReader reader = new ScenarioReader(settings, plant, signals);
    return new Problem(
        name,
        plant,
        signals,
        past,
        point,
        origin,
        cost,
        new Problem.Constraints(
            limits.states().stream().map(row -> row.within(0, n).around(origin.x())).toList(),
            limits.inputs().stream().map(row -> row.around(origin.u())).toList(),
            limits.changes()),
        bucket,
        tuning,
        initial(point, past, bucket),
        settings.find("initial.recover").map(Setting::flag).orElse(false),
        reader.observer(),
        reader.scenario(hardware),
        hardware,
        TerminalReader.read(settings, plant.a().getNumRows(), n, m, (int) bucket.basePeriod()),
        terminalShape(tuning),
        settings);
  }

  private Problem.Shape terminalShape(Problem.Tuning tuning) {
    Problem.Shape shape =
        settings
            .find("terminal.set")
            .map(
                s ->
                    Problem.Shape.valueOf(
                        s.choice("polytope", "ellipsoid").toUpperCase(Locale.ROOT)))
            .orElse(Problem.Shape.UNSTATED);
    if (shape == Problem.Shape.ELLIPSOID && tuning.errorBounds().isPresent()) {
      throw settings.error(
          "terminal.set",
          "is an ellipsoid, but controller.disturbance_max and sensor_error_max need a polytope; remove one or the other");
    }
    return shape;
  }

  /** Only the bucket's proportions matter, so fractions have an equal bucket of whole numbers. */
  private void refuseFractions() {
    List<Setting> keys =
        Stream.of("rate", "cost", "size")
            .flatMap(key -> settings.find("bucket." + key).stream())
            .toList();
    Optional<Setting> fraction =
        keys.stream()
            .filter(key -> key.number() > 0 && key.number() != Math.rint(key.number()))
            .findFirst();
    for (int factor = 2; factor <= 10_000 && fraction.isPresent(); factor++) {
      int by = factor;
      if (keys.stream()
          .allMatch(
              key ->
                  Math.abs(by * key.number() - Math.rint(by * key.number()))
                      < 1e-3 * Math.min(1, by * key.number()))) {
        throw fraction
            .get()
            .error(
                "is %s, but tokens are whole numbers in any unit; multiply all by %s and write %s"
                    .formatted(
                        Numbers.exact(fraction.get().number()),
                        by,
                        keys.stream()
                            .map(
                                key ->
                                    key.key().replace("bucket.", "")
                                        + " = "
                                        + Math.round(by * key.number()))
                            .collect(Collectors.joining(", "))));
      }
    }
  }

  private TokenBucket bucket() {
    refuseFractions();
    long rate = settings.get("bucket.rate", "1").whole(1, LARGEST_COUNT);
    long cost = settings.get("bucket.cost", "4").whole(1, LARGEST_COUNT);
    long size = settings.get("bucket.size", "12").whole(1, LARGEST_COUNT);
    if (cost < rate) {
      throw settings.error(
          "bucket.rate",
          "is "
              + rate
              + ", above bucket.cost ("
              + cost
              + "); to send at every step, make them equal");
    }
    if (size < cost) {
      throw settings.error(
          "bucket.size",
          "is " + size + ", too small to hold one bucket.cost; raise it to " + cost + " or more");
    }
    TokenBucket bucket = new TokenBucket(rate, cost, size);
    if (bucket.basePeriod() > LONGEST_BASE_PERIOD) {
      throw settings.error(
          "bucket.cost",
          "allows one transmission in "
              + bucket.basePeriod()
              + " steps, but the limit is "
              + LONGEST_BASE_PERIOD
              + "; sample more slowly or raise bucket.rate");
    }
    return bucket;
  }

  private State initial(OperatingPoint point, PastInputs past, TokenBucket bucket) {
    int n = point.x().length - past.count();
    double[] x =
        settings
            .find("initial.x")
            .map(s -> s.vector(n, "state"))
            .orElse(Arrays.copyOf(point.x(), n));
    double[] w =
        settings.find("initial.u").map(s -> s.vector(point.u().length, "input")).orElse(point.u());
    return new State(
        0,
        settings.find("initial.tokens").map(s -> s.whole(0, bucket.size())).orElse(bucket.size()),
        past.extend(x, w),
        w);
  }
}
