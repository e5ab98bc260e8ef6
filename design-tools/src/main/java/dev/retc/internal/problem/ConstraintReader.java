package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Reads the [constraints] section as half-spaces in the user's units, whose bounds may have any
 * sign.
 */
final class ConstraintReader {
  private static final int MOST_ROWS = 1000;

  private final Settings settings;
  private final List<HalfSpace> rows = new ArrayList<>();

  private ConstraintReader(Settings settings) {
    this.settings = settings;
  }

  /** Bounds on the outputs become rows on the states. */
  static Problem.Constraints read(
      Settings settings, SimpleMatrix outputMap, Signals signals, OperatingPoint point) {
    int n = signals.states().size();
    int m = signals.inputs().size();
    ConstraintReader states = new ConstraintReader(settings);
    states.box(Keys.X_MIN, Keys.X_MAX, SimpleMatrix.identity(n), new double[n], signals.states());
    states.polytope(Keys.X_NORMALS, Keys.X_BOUNDS);
    double[] outputsAtZero = Matrices.minus(point.y(), Matrices.apply(outputMap, point.x()));
    states.box(Keys.Y_MIN, Keys.Y_MAX, outputMap, outputsAtZero, signals.outputs());
    ConstraintReader inputs = new ConstraintReader(settings);
    inputs.box(Keys.U_MIN, Keys.U_MAX, SimpleMatrix.identity(m), new double[m], signals.inputs());
    inputs.polytope(Keys.U_NORMALS, Keys.U_BOUNDS);
    return new Problem.Constraints(
        states.rows.stream().map(row -> row.within(0, point.x().length)).toList(),
        List.copyOf(inputs.rows),
        changes(settings, signals.inputs()));
  }

  /** Reads du_max and du_min as half-spaces on u − w. */
  private static List<HalfSpace> changes(Settings settings, List<Signals.Signal> inputs) {
    int m = inputs.size();
    ConstraintReader reader = new ConstraintReader(settings);
    reader.box(Keys.DU_MIN, Keys.DU_MAX, SimpleMatrix.identity(m), new double[m], inputs);
    return settings.has(Keys.DU_MIN)
        ? List.copyOf(reader.rows)
        : reader.rows.stream().flatMap(row -> Stream.of(row, row.mirrored())).toList();
  }

  /** Bounds each signal map · v + constant. */
  private void box(
      Key<double[]> min,
      Key<double[]> max,
      SimpleMatrix map,
      double[] constant,
      List<Signals.Signal> signals) {
    double[] lowest = new double[constant.length];
    Arrays.fill(lowest, Double.NEGATIVE_INFINITY);
    for (int sign : new int[] {-1, 1}) {
      Key<double[]> key = sign < 0 ? min : max;
      double[] bounds = settings.find(key).orElse(new double[0]);
      for (int i = 0; i < bounds.length; i++) {
        Signals.Signal signal = signals.get(i);
        String which = signal.named() ? Words.printable(signal.name()) : "entry " + (i + 1);
        if (sign < 0 ? bounds[i] == Double.POSITIVE_INFINITY : bounds[i] <= lowest[i]) {
          throw settings.error(
              key,
              "has %s for %s, which leaves no room between %s and %s"
                  .formatted(
                      Numbers.exact(bounds[i]),
                      which,
                      Key.ownName(min.name()),
                      Key.ownName(max.name())));
        }
        lowest[i] = bounds[i];
        double[] normal =
            Arrays.stream(map.getRow(i).getDDRM().data).map(a -> sign * a + 0.0).toArray();
        add(
            new HalfSpace(
                normal,
                0,
                sign * (bounds[i] - constant[i]),
                key + " (" + which + ")",
                signal.unit()));
      }
    }
  }

  private void polytope(Key<SimpleMatrix> matrixKey, Key<Setting> boundKey) {
    if (!settings.has(matrixKey) && !settings.has(boundKey)) {
      return;
    }
    double[][] normals = settings.get(matrixKey, "[[1, 0], [0, 1]]").toArray2();
    if (normals.length > MOST_ROWS) {
      throw settings.error(matrixKey, "has " + normals.length + " rows; the limit is " + MOST_ROWS);
    }
    Setting setting = settings.get(boundKey, "[1, 1]");
    double[] bounds = setting.bounds(normals.length, "row of " + Key.ownName(matrixKey.name()));
    for (int i = 0; i < normals.length; i++) {
      if (bounds[i] == Double.NEGATIVE_INFINITY) {
        throw setting.error(
            "has -inf as entry " + (i + 1) + ", which nothing can keep; inf leaves a row open");
      }
      add(new HalfSpace(normals[i], bounds[i], boundKey + " (entry " + (i + 1) + ")"));
    }
  }

  private void add(HalfSpace row) {
    if (Double.isFinite(row.bound())) {
      rows.add(row);
    }
  }
}
