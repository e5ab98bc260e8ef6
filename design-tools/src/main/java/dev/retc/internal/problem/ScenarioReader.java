package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;

/** Reads the [scenario] and [observer] sections. */
final class ScenarioReader {
  private final Settings settings;
  private final Problem.Plant model;
  private final Signals signals;
  private final int n;
  private final int m;
  private final int p;

  /** What a measurement's entries are called in messages. */
  private final String measured;

  ScenarioReader(Settings settings, Problem.Plant model, Signals signals) {
    this.signals = signals;
    this.settings = settings;
    this.model = model;
    n = model.b().getNumRows();
    m = model.b().getNumCols();
    p = model.outputMap().getNumRows();
    measured =
        settings.find("plant.C").isPresent()
            ? "row of plant.C"
            : model.c().isPresent() ? "output" : "state";
  }

  /**
   * A wired plant is simulated with its board's delay and resolution, unless the keys say
   * otherwise.
   */
  Scenario scenario(Hardware hardware) {
    double shockChance = settings.find("scenario.shock_chance").map(Setting::share).orElse(1.0);
    if (shockChance == 0) {
      throw settings.error(
          "scenario.shock_chance",
          "is 0; write a share above 0, or leave out scenario.process_noise");
    }
    return new Scenario(
        truth(),
        setpoints(),
        events("scenario.push", "x", x -> x.vector(n, "state")),
        events("scenario.load", "u", u -> u.vector(m, "input")),
        covariance("scenario.process_noise", n, "state").orElse(new SimpleMatrix(n, n)),
        shockChance,
        covariance("scenario.measurement_noise", p, measured).orElse(new SimpleMatrix(p, p)),
        settings.find("scenario.loss").map(Setting::share).orElse(0.0),
        settings.find("scenario.seed").map(s -> s.whole(0, ProblemReader.LARGEST_COUNT)).orElse(0L),
        settings
            .find("scenario.delay")
            .map(s -> s.whole(0, 1) == 1)
            .orElse(hardware.isWired() && !hardware.immediate()),
        resolution(
            "scenario.input_resolution",
            m,
            "input",
            hardware.outputs().stream().mapToDouble(out -> out.gain() / Hardware.PWM_STEPS)),
        resolution(
            "scenario.measurement_resolution",
            p,
            measured,
            hardware.sensors().stream().mapToDouble(Hardware.Sensor::gain)));
  }

  Optional<Problem.Observer> observer() {
    boolean offsetFree = settings.find("observer.offset_free").map(Setting::flag).orElse(false);
    Optional<SimpleMatrix> process = covariance("observer.process_noise", n, "state");
    Optional<SimpleMatrix> measurement =
        settings.find("observer.measurement_noise").map(s -> Weights.definite(s, p, measured));
    Optional<SimpleMatrix> load =
        settings.find("observer.load_noise").map(s -> Weights.definite(s, m, "input"));
    if (load.isPresent() && !offsetFree) {
      throw settings.error(
          "observer.load_noise", "has no effect by itself; add observer.offset_free = true");
    }

    boolean wanted =
        model.c().isPresent() || offsetFree || process.isPresent() || measurement.isPresent();
    return wanted
        ? Optional.of(new Problem.Observer(process, measurement, load, offsetFree))
        : Optional.empty();
  }

  private Problem.Plant truth() {
    SimpleMatrix a =
        settings.find("scenario.A").map(s -> like(s, s.matrix(), model.a())).orElse(model.a());
    SimpleMatrix b =
        settings
            .find("scenario.B")
            .map(s -> like(s, PlantReader.inputMatrix(s, n), model.b()))
            .orElse(model.b());
    return new Problem.Plant(model.continuous(), model.period(), a, b, model.c());
  }

  private static SimpleMatrix like(Setting setting, SimpleMatrix given, SimpleMatrix model) {
    if (given.getNumRows() != model.getNumRows() || given.getNumCols() != model.getNumCols()) {
      throw setting.wrongShape(
          given,
          "it must be " + model.getNumRows() + " x " + model.getNumCols() + ", like the model's");
    }
    return given;
  }

  private List<Scenario.Event> setpoints() {
    Optional<Setting> table = settings.find("scenario.setpoint").filter(SetpointTable::isOne);
    return table.isPresent()
        ? SetpointTable.events(table.get(), signals.outputs(), model.period())
        : events("scenario.setpoint", "y", y -> y.vectorWithGaps(p, measured));
  }

  private List<Scenario.Event> events(
      String key, String field, Function<Setting, double[]> reader) {
    return settings
        .find(key)
        .map(setting -> setting.tables(List.of("step", field)))
        .orElse(List.of())
        .stream()
        .map(
            table ->
                new Scenario.Event(
                    table.get("step").whole(0, ProblemReader.LARGEST_COUNT),
                    reader.apply(table.get(field))))
        .sorted(Comparator.comparingLong(Scenario.Event::step))
        .toList();
  }

  private Optional<SimpleMatrix> covariance(String key, int size, String thing) {
    return settings.find(key).map(setting -> Weights.semiDefinite(setting, size, thing));
  }

  private double[] resolution(String key, int length, String thing, DoubleStream wired) {
    double[] fallback = Arrays.copyOf(wired.map(Math::abs).toArray(), length);
    double[] sizes = settings.find(key).map(s -> s.bounds(length, thing)).orElse(fallback);
    if (!Arrays.stream(sizes).allMatch(size -> size >= 0 && Double.isFinite(size))) {
      throw settings.error(
          key, "must hold the size of one count for each " + thing + ", or 0 for none");
    }
    return sizes;
  }
}
