package dev.retc.internal.problem;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;

/** Reads the [scenario] and [observer] sections. */
final class ScenarioReader {
  private final Settings settings;
  private final Problem.Plant model;
  private final int n;
  private final int m;
  private final int p;

  /** What a measurement's entries are called in messages. */
  private final String measured;

  ScenarioReader(Settings settings, Problem.Plant model) {
    this.settings = settings;
    this.model = model;
    n = model.b().getNumRows();
    m = model.b().getNumCols();
    p = model.outputMap().getNumRows();
    measured = model.c().isPresent() ? "row of plant.C" : "state";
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
        events("scenario.setpoint", "y", p, measured),
        events("scenario.push", "x", n, "state"),
        events("scenario.load", "u", m, "input"),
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
    if (offsetFree && p < m) {
      throw settings.error(
          "observer.offset_free",
          "needs at least as many measured outputs as inputs, but has "
              + p
              + " for "
              + m
              + "; add rows to plant.C, or turn it off");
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
            .map(s -> like(s, ProblemReader.inputMatrix(s, n), model.b()))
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

  private List<Scenario.Event> events(String key, String field, int length, String thing) {
    return settings
        .find(key)
        .map(setting -> setting.tables(List.of("step", field)))
        .orElse(List.of())
        .stream()
        .map(
            table ->
                new Scenario.Event(
                    table.get("step").whole(0, ProblemReader.LARGEST_COUNT),
                    table.get(field).vector(length, thing)))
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
