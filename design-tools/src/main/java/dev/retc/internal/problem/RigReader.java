package dev.retc.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Reads a problem that may have only a period, a wiring and limits, as a rig has before it has a
 * model. Without [plant]'s dynamics, those of [scenario.plant] or else a blank stand in.
 */
public final class RigReader {
  private static final List<Key<?>> DYNAMICS =
      List.of(
          Keys.TIME,
          Keys.A,
          Keys.B,
          Keys.C,
          Keys.D,
          Keys.BD,
          Keys.NUM,
          Keys.DEN,
          Keys.VARIABLE,
          Keys.DEAD_TIME,
          Keys.DISTURBANCE_NAMES);

  private RigReader() {}

  public static boolean hasModel(Settings settings) {
    return settings.has(Keys.A) || settings.has(Keys.NUM);
  }

  /** Whether there is a plant to put on a virtual board. */
  public static boolean hasPlant(Settings settings) {
    return hasModel(settings)
        || Stream.of(Keys.A, Keys.NUM).anyMatch(key -> settings.has(Keys.ofTruePlant(key)));
  }

  public static boolean describesARig(Settings settings) {
    return hasPlant(settings) || settings.has(Keys.WIRED_OUTPUTS);
  }

  /** What the file leaves out of the controller is filled in, so that any step may send. */
  public static Problem read(Settings given) {
    Settings settings =
        hasModel(given) ? given : hasPlant(given) ? withTruePlant(given) : withBlank(given);
    List<Setting> defaults =
        new ArrayList<>(
            List.of(Keys.BUCKET_RATE.is(1L), Keys.BUCKET_COST.is(1L), Keys.BUCKET_SIZE.is(1L)));
    defaults.removeIf(unused -> given.has(Keys.BUCKET_COST));
    if (!given.has(Keys.HORIZON)) {
      defaults.addAll(List.of(Keys.VARIANT.is(2), Keys.HORIZON.is(1)));
    }
    Stream.of(Keys.QY, Keys.R)
        .filter(key -> !given.has(key))
        .forEach(key -> defaults.add(Setting.parse(key, "1", "retc")));
    return ProblemReader.read(settings.with(defaults));
  }

  private static Settings withTruePlant(Settings given) {
    List<Setting> copies =
        new ArrayList<>(given.has(Keys.TIME) ? List.of() : List.of(Keys.TIME.is("continuous")));
    DYNAMICS.forEach(
        key ->
            given
                .setting(Keys.ofTruePlant(key))
                .ifPresent(
                    twin -> copies.add(new Setting(key.name(), twin.value(), twin.place()))));
    return given.with(copies);
  }

  /** A plant whose outputs are its states, around a point inside its limits. */
  private static Settings withBlank(Settings given) {
    int m = count(given, Keys.WIRED_OUTPUTS);
    int p = count(given, Keys.WIRED_INPUTS);
    for (Key<?> key : List.of(Keys.X_MIN, Keys.X_MAX, Keys.X_NORMALS)) {
      if (given.has(key)) {
        throw given.error(
            key, "is on states, but there is no model; bound the outputs by y_min and y_max");
      }
    }
    SimpleMatrix identity = SimpleMatrix.identity(p);
    Settings sized = given.sized(new Sizes(p, m, p, 0, "output"));
    int disturbances =
        given.setting(Keys.WIRED_DISTURBANCES).map(tables -> tables.items().size()).orElse(0);
    return given
        .without(List.of(Keys.DEAD_TIME, Keys.OPERATING_X))
        .with(disturbances > 0 ? List.of(Keys.BD.is(new SimpleMatrix(p, disturbances))) : List.of())
        .with(
            List.of(
                Keys.TIME.is("discrete"),
                Keys.A.is(identity),
                Keys.B.is(new SimpleMatrix(p, m)),
                Keys.C.is(identity),
                Keys.OPERATING_U.is(inside(sized.find(Keys.U_MIN), sized.find(Keys.U_MAX), m)),
                Keys.OPERATING_Y.is(inside(sized.find(Keys.Y_MIN), sized.find(Keys.Y_MAX), p))));
  }

  /** For each signal 0, or else a value that is strictly within its bounds. */
  private static double[] inside(Optional<double[]> least, Optional<double[]> most, int length) {
    double[] values = new double[length];
    for (int i = 0; i < length; i++) {
      double low = least.isPresent() ? least.get()[i] : Double.NEGATIVE_INFINITY;
      double high = most.isPresent() ? most.get()[i] : Double.POSITIVE_INFINITY;
      double step = Math.min((high - low) / 2, 1 + Math.min(Math.abs(low), Math.abs(high)));
      values[i] = low >= 0 ? low + step : high <= 0 ? high - step : 0;
    }
    return values;
  }

  private static int count(Settings given, Key<List<Table>> key) {
    return given
        .setting(key)
        .map(tables -> tables.items().size())
        .filter(count -> count > 0)
        .orElseThrow(
            () ->
                given.error(
                    key,
                    "is missing, so nothing says how the plant is wired; add it as in examples/heater.toml"));
  }

  /**
   * The input at which the rig stands before a run: the operating point's if stated, else the safe
   * one.
   */
  public static double[] idle(Problem rig, Settings given) {
    return rig.hardware().isWired() && !(hasPlant(given) && given.has(Keys.OPERATING_U))
        ? rig.hardware().outputs().stream().mapToDouble(Hardware.Output::safe).toArray()
        : rig.operatingPoint().u();
  }
}
