package dev.retc.internal.problem;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Timetable;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * A problem file's content, checked.
 *
 * @param settings the values that it was read from
 */
public record Problem(
    Model model, Control control, Scenario scenario, Hardware hardware, Settings settings) {
  /**
   * What is known of the plant, and what is wanted of it.
   *
   * @param plant as the user wrote it
   * @param operatingPoint what the model's deviations count from
   * @param origin what the design counts from: a steady state strictly inside the constraints
   */
  public record Model(
      Plant plant,
      Signals signals,
      PastInputs pastInputs,
      OperatingPoint operatingPoint,
      OperatingPoint origin,
      Cost cost,
      Constraints constraints,
      Optional<Observer> observer) {}

  /** How it is controlled, and from where. */
  public record Control(
      TokenBucket bucket,
      Tuning tuning,
      State initial,
      boolean recoverAtStart,
      Optional<Terminal> terminal,
      Shape terminalShape) {}

  /** The [observer] section: the covariances that were given, and whether to estimate a load. */
  public record Observer(
      Optional<SimpleMatrix> processNoise,
      Optional<SimpleMatrix> measurementNoise,
      Optional<SimpleMatrix> loadNoise,
      boolean offsetFree) {}

  /**
   * The stage cost x'Qx + 2x'Nu + u'Ru, on all states.
   *
   * @param onStates the part of Q that the user put on the plant's own states
   * @param onOutputs and that on its outputs
   * @param onLevels W without the weight on changes
   * @param onChanges that weight
   */
  public record Cost(
      SimpleMatrix q,
      SimpleMatrix r,
      SimpleMatrix cross,
      SimpleMatrix onStates,
      SimpleMatrix onOutputs,
      SimpleMatrix onLevels,
      SimpleMatrix onChanges) {
    /** W = [Q N; N' R]. */
    public SimpleMatrix weight() {
      return q.concatColumns(cross).concatRows(cross.transpose().concatColumns(r));
    }
  }

  /** The kind of terminal set. One that is not stated is a polytope, if that is quick to design. */
  public enum Shape {
    UNSTATED,
    POLYTOPE,
    ELLIPSOID
  }

  /** The polytopes X and U, and that of u − w. */
  public record Constraints(
      List<HalfSpace> states, List<HalfSpace> inputs, List<HalfSpace> changes) {}

  /** A user's own K, with P_0 alone or every P_j. */
  public record Terminal(SimpleMatrix gain, List<SimpleMatrix> costs) {}

  /**
   * The [controller] section.
   *
   * @param stabilityFirst empty if the controller is to choose by the plant
   */
  public record Tuning(
      int variant,
      int horizon,
      double bucketWeight,
      double sendCost,
      double expectedLoss,
      boolean multiStep,
      OptionalLong workLimit,
      OptionalInt keepAlive,
      boolean periodic,
      boolean preview,
      Optional<Boolean> stabilityFirst,
      Optional<Noise> expectedNoise,
      Optional<ErrorBounds> errorBounds) {
    /** Whether the design depends on the loop's delay and on the size of its counts. */
    public boolean dependsOnRig() {
      return expectedNoise.filter(noise -> noise.covariance.isEmpty()).isPresent()
          || errorBounds.isPresent();
    }
  }

  /**
   * The noise to plan for.
   *
   * @param covariance empty if it is to be derived
   * @param scale a factor on the covariance
   */
  public record Noise(Optional<SimpleMatrix> covariance, double scale) {}

  /** Bounds on each entry of what is added to x in a step, and to a measurement. */
  @SuppressWarnings("ArrayRecordComponent")
  public record ErrorBounds(double[] disturbance, double[] sensorError) {}

  public String name() {
    return settings.find(Keys.NAME).orElse(String.valueOf(settings.file().getFileName()));
  }

  public Plant plant() {
    return model.plant;
  }

  public Signals signals() {
    return model.signals;
  }

  public PastInputs pastInputs() {
    return model.pastInputs;
  }

  public OperatingPoint operatingPoint() {
    return model.operatingPoint;
  }

  public OperatingPoint origin() {
    return model.origin;
  }

  public Cost cost() {
    return model.cost;
  }

  public Constraints constraints() {
    return model.constraints;
  }

  public Optional<Observer> observer() {
    return model.observer;
  }

  public TokenBucket bucket() {
    return control.bucket;
  }

  public Tuning tuning() {
    return control.tuning;
  }

  public State initial() {
    return control.initial;
  }

  public boolean recoverAtStart() {
    return control.recoverAtStart;
  }

  /** The length of x, with the {@link PastInputs}. */
  public int states() {
    return ownStates() + pastInputs().count();
  }

  /** The number of states that the user knows of. They come first. */
  public int ownStates() {
    return plant().states();
  }

  /** C on all states. */
  public SimpleMatrix outputMap() {
    return pastInputs().outputMap(plant());
  }

  /** The first output that depends on this state and no other. */
  public OptionalInt outputShowing(int state) {
    double[][] rows = outputMap().toArray2();
    return IntStream.range(0, rows.length)
        .filter(i -> rows[i][state] != 0 && Arrays.stream(rows[i]).filter(c -> c != 0).count() == 1)
        .findFirst();
  }

  /** The outputs in a state, both in the user's units. */
  public double[] outputsAt(double[] x) {
    return Matrices.plus(
        operatingPoint().y(), Matrices.apply(outputMap(), Matrices.minus(x, operatingPoint().x())));
  }

  public int inputs() {
    return plant().inputs();
  }

  /** The number of measured disturbances. */
  public int disturbances() {
    return plant().disturbances();
  }

  /** The length of a measurement. */
  public int outputs() {
    return plant().outputs();
  }

  /**
   * Returns the seconds in one step, which a discrete plant may lack though {@code user} needs it.
   */
  public double periodFor(String user) {
    return plant()
        .period()
        .orElseThrow(
            () ->
                error(
                    Keys.PERIOD,
                    "is missing, and " + user + " needs it; add the seconds in one step"));
  }

  /** What input q can be, within both its wiring and its own bounds. */
  public Range inputRange(int q) {
    double lowest =
        hardware.isWired() ? hardware.outputs().get(q).lowest() : Double.NEGATIVE_INFINITY;
    double highest =
        hardware.isWired() ? hardware.outputs().get(q).highest() : Double.POSITIVE_INFINITY;
    for (HalfSpace row : constraints().inputs()) {
      if (row.axis() == q) {
        double limit = (row.bound() + row.offset()) / row.normal()[q];
        lowest = row.normal()[q] < 0 ? Math.max(lowest, limit) : lowest;
        highest = row.normal()[q] > 0 ? Math.min(highest, limit) : highest;
      }
    }
    return new Range(lowest, highest);
  }

  public int basePeriod() {
    return (int) bucket().basePeriod();
  }

  /** Which horizon and terminal ingredients each step has. */
  public Timetable timetable() {
    Tuning tuning = tuning();
    return new Timetable(
        bucket(),
        tuning.variant(),
        tuning.horizon(),
        tuning.bucketWeight(),
        tuning.sendCost(),
        tuning.periodic());
  }

  /** Returns what the file may say otherwise than its author meant. */
  public List<String> warnings() {
    return Stream.concat(
            PlantReader.doubt(settings, plant()).stream(),
            new TruePlantReader(settings, plant()).doubt().stream())
        .distinct()
        .toList();
  }

  /** Returns an error about a key, placed at the key's line if it has one. */
  public BadInput error(Key<?> key, String problem) {
    return settings.error(key, problem);
  }

  /**
   * Returns this problem with some keys changed and checked. Keys of the controller, its bucket and
   * its start leave the model and its origin as they are, so that a design can be retuned.
   */
  public Problem with(Setting... changes) {
    return with(List.of(changes));
  }

  public Problem with(List<Setting> changes) {
    return ProblemReader.varied(
        this, settings.with(changes), changes.stream().map(Setting::key).toList());
  }

  /** Returns this problem under another scenario, for a trial. Its settings do not follow. */
  public Problem with(Scenario other) {
    return new Problem(model, control, other, hardware, settings);
  }

  /** Like {@link #with(Setting...)}, but puts the keys back to their defaults. */
  public Problem without(Key<?>... keys) {
    return ProblemReader.varied(
        this, settings.without(List.of(keys)), Stream.of(keys).map(Key::name).toList());
  }

  /** Returns the problem of a file with these options --set, each like "controller.horizon=12". */
  public Problem overridden(String... options) {
    return ProblemReader.read(settings.with(Setting.parseAll(List.of(options))));
  }

  /** Returns this problem with no allowance for bounded disturbances. */
  public Problem withoutErrorBounds() {
    return without(Keys.DISTURBANCE_MAX, Keys.SENSOR_ERROR_MAX);
  }

  /** Returns this problem without a noise term. */
  public Problem withoutExpectedNoise() {
    return without(Keys.EXPECTED_NOISE, Keys.NOISE_SCALE);
  }
}
