package dev.retc.internal.problem;

import dev.retc.internal.io.Words;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Reads the keys of [scenario] that say how the simulated plant differs from the model. */
final class TruePlantReader {
  private static final List<Key<?>> MATRICES = List.of(Keys.A, Keys.B, Keys.C, Keys.D);
  private static final List<Key<?>> POLYNOMIALS = List.of(Keys.NUM, Keys.DEN);

  private final Settings settings;
  private final Plant model;

  /** For each key of [plant] that the scenario gives otherwise, what it gives. */
  private final Map<Key<?>, Setting> given = new LinkedHashMap<>();

  TruePlantReader(Settings settings, Plant model) {
    this.settings = settings;
    this.model = model;
    Keys.OF_TRUE_PLANT.forEach(
        (key, twin) -> settings.setting(twin).ifPresent(setting -> given.put(key, setting)));
    takeShortForm(Keys.TRUE_A, Keys.A, model.a());
    takeShortForm(Keys.TRUE_B, Keys.B, model.b());
  }

  private void takeShortForm(Key<SimpleMatrix> shortForm, Key<?> key, SimpleMatrix modelled) {
    SimpleMatrix matrix = settings.find(shortForm).orElse(modelled);
    if (matrix.getNumRows() != modelled.getNumRows()
        || matrix.getNumCols() != modelled.getNumCols()) {
      throw settings.error(
          shortForm,
          "is %s x %s; it must be %s x %s, like the model's, or stand under [scenario.plant]"
              .formatted(
                  matrix.getNumRows(),
                  matrix.getNumCols(),
                  modelled.getNumRows(),
                  modelled.getNumCols()));
    }
    if (settings.has(shortForm)
        && given.put(key, settings.setting(shortForm).orElseThrow()) != null) {
      throw settings.error(shortForm, "is also given under [scenario.plant]; keep one");
    }
  }

  TruePlant read(Hardware hardware) {
    Plant plant = PlantReader.plant(asPlant());
    check(plant);
    int m = settings.sizes().inputs();
    double[] friction = settings.find(Keys.FRICTION).orElse(new double[m]);
    double[] stiction = settings.find(Keys.STICTION).orElse(friction);
    if (IntStream.range(0, m).anyMatch(q -> stiction[q] < friction[q])) {
      throw settings.error(
          Keys.STICTION,
          "is below scenario.friction, but breaking loose takes at least as much as sliding");
    }
    boolean ownRealisation =
        gives(POLYNOMIALS)
            || (settings.has(Keys.NUM)
                && (gives(MATRICES)
                    ? given.containsKey(Keys.C)
                    : !plant.a().isIdentical(model.a(), 0)));
    return new TruePlant(
        plant,
        !ownRealisation && plant.a().getNumRows() >= model.a().getNumRows(),
        friction,
        stiction,
        settings.find(Keys.TRUE_DEAD_ZONE).orElse(hardware.deadZones(m)),
        Arrays.copyOf(
            hardware.outputs().stream().mapToDouble(Hardware.Output::offset).toArray(), m),
        settings.find(Keys.SENSOR_FAULTS).orElse(List.of()).stream()
            .map(this::fault)
            .sorted(Comparator.comparingLong(TruePlant.SensorFault::step))
            .toList());
  }

  Optional<String> doubt() {
    return gives(POLYNOMIALS)
        ? PlantReader.doubt(asPlant(), PlantReader.plant(asPlant()))
        : Optional.empty();
  }

  private boolean gives(List<Key<?>> keys) {
    return keys.stream().anyMatch(key -> !key.equals(Keys.D) && given.containsKey(key));
  }

  /** Returns settings whose [plant] is the true one, in the form that the scenario has chosen. */
  private Settings asPlant() {
    Settings view = settings;
    if (gives(POLYNOMIALS)) {
      if (!settings.has(Keys.NUM) && !given.keySet().containsAll(POLYNOMIALS)) {
        throw settings.error(
            Section.SCENARIO,
            "needs both num and den under [scenario.plant], since the model has neither");
      }
      view = view.without(MATRICES).without(settings.has(Keys.NUM) ? List.of() : List.of(Keys.BD));
    } else if (gives(MATRICES)) {
      view = view.without(POLYNOMIALS).without(List.of(Keys.VARIABLE));
      view = inherit(inherit(view, Keys.A, model.a()), Keys.B, model.b());
      view = model.disturbances() > 0 ? inherit(view, Keys.BD, model.bd()) : view;
      view = model.c().isPresent() ? inherit(view, Keys.C, model.c().get()) : view;
    }
    if (settings.find(Keys.ofTruePlant(Keys.TIME)).filter("continuous"::equals).isPresent()) {
      view = view.without(List.of(Keys.VARIABLE));
    }
    for (Map.Entry<Key<?>, Setting> entry : given.entrySet()) {
      view = view.reading(entry.getKey(), entry.getValue());
    }
    return view;
  }

  private Settings inherit(Settings view, Key<?> key, SimpleMatrix matrix) {
    String name = Keys.ofTruePlant(key) + " is left out, and the model's";
    return view.reading(
        key,
        new Setting(name, Type.written(matrix), new Setting.Place(settings.file().toString())));
  }

  private void check(Plant plant) {
    Sizes sizes = settings.sizes();
    if (plant.inputs() != sizes.inputs() || plant.outputs() != sizes.outputs()) {
      throw settings.error(
          Section.SCENARIO,
          "has a plant with %s and %s; it needs the model's %s and %s"
              .formatted(
                  Words.count(plant.inputs(), "input"),
                  Words.count(plant.outputs(), "output"),
                  sizes.inputs(),
                  sizes.outputs()));
    }
    if (plant.disturbances() != sizes.disturbances()) {
      throw settings.error(
          Keys.ofTruePlant(Keys.BD),
          "needs a column for each of the model's "
              + Words.count(sizes.disturbances(), "disturbance"));
    }
    if (model.period().isPresent() && !plant.period().equals(model.period())) {
      throw settings.error(
          Keys.ofTruePlant(Keys.PERIOD),
          "differs from plant.period, at which the loop runs; remove it");
    }
    if (plant.continuous() != model.continuous()
        && !given
            .keySet()
            .containsAll(gives(POLYNOMIALS) ? POLYNOMIALS : List.of(Keys.A, Keys.B))) {
      throw settings.error(
          Keys.ofTruePlant(Keys.TIME),
          "differs from the model's, so give A and B, or num and den, with it");
    }
  }

  private TruePlant.SensorFault fault(Table table) {
    TruePlant.SensorFault.Kind kind =
        TruePlant.SensorFault.Kind.valueOf(
            table.get(Keys.FAULT_KIND, "\"freeze\"").toUpperCase(Locale.ROOT));
    int sensor =
        settings.sizes().outputs() == 1
            ? table.find(Keys.SENSOR).orElse(1)
            : table.get(Keys.SENSOR, "1");
    boolean swaps = kind == TruePlant.SensorFault.Kind.SWAP;
    int other = swaps ? table.get(Keys.OTHER_SENSOR, "2") : sensor;
    if (swaps ? other == sensor : table.has(Keys.OTHER_SENSOR)) {
      throw table.error(
          Keys.OTHER_SENSOR, "belongs to a swap, and names the second of two sensors");
    }
    return new TruePlant.SensorFault(table.find(Keys.STEP).orElse(0L), kind, sensor - 1, other - 1);
  }
}
