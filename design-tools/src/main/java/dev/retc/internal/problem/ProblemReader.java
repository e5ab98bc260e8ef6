package dev.retc.internal.problem;

import dev.retc.core.TokenBucket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** Checks settings and turns them into a {@link Problem}. */
public final class ProblemReader {
  /** The sections that say how the plant is controlled. Nothing else is derived from them. */
  private static final List<Section> OF_THE_CONTROLLER =
      List.of(Section.BUCKET, Section.CONTROLLER, Section.INITIAL, Section.TERMINAL);

  private ProblemReader() {}

  public static Problem read(Path file) {
    return read(Settings.read(file));
  }

  public static Problem read(Settings given) {
    Plant plant = PlantReader.plant(given);
    Settings settings = given.sized(PlantReader.sizes(given, plant));
    Problem.Model model = model(settings, plant);
    Hardware hardware = HardwareReader.read(settings);
    return new Problem(
        model,
        control(settings, model),
        ScenarioReader.read(settings, model, hardware),
        hardware,
        settings);
  }

  /** Reads settings that differ from a problem's in the given keys, and keeps what it can. */
  static Problem varied(Problem problem, Settings settings, List<String> keys) {
    if (!keys.stream()
        .map(key -> Section.of(key).filter(OF_THE_CONTROLLER::contains))
        .allMatch(Optional::isPresent)) {
      return read(settings);
    }
    return new Problem(
        problem.model(),
        control(settings, problem.model()),
        problem.scenario(),
        problem.hardware(),
        settings);
  }

  private static Problem.Model model(Settings settings, Plant plant) {
    Signals signals = Signals.read(settings, plant);
    PastInputs past = PlantReader.pastInputs(settings, plant);
    OperatingPoint point = PlantReader.operatingPoint(settings, plant, past);
    Problem.Cost cost = CostReader.read(settings, plant, past);
    Problem.Constraints limits =
        ConstraintReader.read(settings, past.outputMap(plant), signals, point);
    OperatingPoint origin = Interior.find(settings, plant, limits, point, past);
    return new Problem.Model(
        plant,
        signals,
        past,
        point,
        origin,
        cost,
        new Problem.Constraints(
            limits.states().stream().map(row -> row.around(origin.x())).toList(),
            limits.inputs().stream().map(row -> row.around(origin.u())).toList(),
            limits.changes()),
        observer(settings, plant));
  }

  private static Optional<Problem.Observer> observer(Settings settings, Plant plant) {
    boolean offsetFree = settings.find(Keys.OFFSET_FREE).orElse(false);
    Optional<SimpleMatrix> process = settings.find(Keys.OBSERVER_PROCESS_NOISE);
    Optional<SimpleMatrix> measurement = settings.find(Keys.OBSERVER_MEASUREMENT_NOISE);
    Optional<SimpleMatrix> load = settings.find(Keys.LOAD_NOISE);
    if (load.isPresent() && !offsetFree) {
      throw settings.error(
          Keys.LOAD_NOISE, "has no effect by itself; add observer.offset_free = true");
    }
    boolean wanted =
        plant.c().isPresent() || offsetFree || process.isPresent() || measurement.isPresent();
    return wanted
        ? Optional.of(new Problem.Observer(process, measurement, load, offsetFree))
        : Optional.empty();
  }

  private static Problem.Control control(Settings settings, Problem.Model model) {
    TokenBucket bucket = BucketReader.read(settings);
    Problem.Tuning tuning = TuningReader.read(settings, bucket.basePeriod());
    OperatingPoint point = model.operatingPoint();
    int own = settings.sizes().states();
    double[] x = settings.find(Keys.INITIAL_X).orElse(Arrays.copyOf(point.x(), own));
    double[] w = settings.find(Keys.INITIAL_U).orElse(point.u());
    long tokens = settings.findWithin(Keys.INITIAL_TOKENS, 0, bucket.size()).orElse(bucket.size());
    return new Problem.Control(
        bucket,
        tuning,
        new State(0, tokens, model.pastInputs().extend(x, w), w),
        settings.find(Keys.RECOVER).orElse(false),
        TerminalReader.read(settings, own, point.x().length, w.length, (int) bucket.basePeriod()),
        TerminalReader.shape(settings, tuning));
  }
}
