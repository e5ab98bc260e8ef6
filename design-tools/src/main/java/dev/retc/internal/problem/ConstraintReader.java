package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

  /** Bounds on the outputs become rows on the plant's own states. */
  static Problem.Constraints read(
      Settings settings, Problem.Plant plant, Signals signals, OperatingPoint point) {
    int n = signals.states().size();
    int m = signals.inputs().size();
    ConstraintReader states = new ConstraintReader(settings);
    states.box("x", SimpleMatrix.identity(n), new double[n], signals.states(), "state");
    states.polytope("x", n, "state");
    double[] outputsAtZero =
        Matrices.minus(point.y(), Matrices.apply(plant.outputMap(), Arrays.copyOf(point.x(), n)));
    states.box("y", plant.outputMap(), outputsAtZero, signals.outputs(), "output");
    ConstraintReader inputs = new ConstraintReader(settings);
    inputs.box("u", SimpleMatrix.identity(m), new double[m], signals.inputs(), "input");
    inputs.polytope("u", m, "input");
    return new Problem.Constraints(
        List.copyOf(states.rows), List.copyOf(inputs.rows), changes(settings, signals.inputs()));
  }

  /** Reads du_max and du_min as half-spaces on u − w. */
  private static List<HalfSpace> changes(Settings settings, List<Signals.Signal> inputs) {
    int m = inputs.size();
    Optional<Setting> rise = settings.find("constraints.du_max");
    Optional<Setting> fall = settings.find("constraints.du_min");
    if (rise.isPresent()
        && Arrays.stream(rise.get().bounds(m, "input")).anyMatch(most -> most <= 0)) {
      throw rise.get().error("is the size of the largest change; make every entry positive");
    }
    if (fall.isPresent()
        && Arrays.stream(fall.get().bounds(m, "input")).anyMatch(least -> least >= 0)) {
      throw fall.get().error("is the largest fall, with its sign; make every entry negative");
    }
    ConstraintReader reader = new ConstraintReader(settings);
    reader.box("du", SimpleMatrix.identity(m), new double[m], inputs, "input");
    return fall.isPresent()
        ? List.copyOf(reader.rows)
        : reader.rows.stream().flatMap(row -> Stream.of(row, row.mirrored())).toList();
  }

  /** Bounds each signal map · v + constant. */
  private void box(
      String letter,
      SimpleMatrix map,
      double[] constant,
      List<Signals.Signal> signals,
      String thing) {
    double[] lowest = new double[constant.length];
    Arrays.fill(lowest, Double.NEGATIVE_INFINITY);
    for (int sign : new int[] {-1, 1}) {
      Optional<Setting> setting =
          settings.find("constraints." + letter + (sign < 0 ? "_min" : "_max"));
      double[] bounds = setting.map(s -> s.bounds(constant.length, thing)).orElse(new double[0]);
      for (int i = 0; i < bounds.length; i++) {
        Signals.Signal signal = signals.get(i);
        String which = signal.named() ? Words.printable(signal.name()) : "entry " + (i + 1);
        if (sign < 0 ? bounds[i] == Double.POSITIVE_INFINITY : bounds[i] <= lowest[i]) {
          throw setting
              .get()
              .error(
                  "has %s for %s, which leaves no room between %s_min and %3$s_max"
                      .formatted(Numbers.exact(bounds[i]), which, letter));
        }
        lowest[i] = bounds[i];
        double[] normal =
            Arrays.stream(map.getRow(i).getDDRM().data).map(a -> sign * a + 0.0).toArray();
        add(
            new HalfSpace(
                normal,
                0,
                sign * (bounds[i] - constant[i]),
                setting.get().key() + " (" + which + ")",
                signal.unit()));
      }
    }
  }

  private void polytope(String letter, int length, String thing) {
    String matrixKey = "constraints.H" + letter;
    String boundKey = "constraints.h" + letter;
    if (settings.find(matrixKey).isEmpty() && settings.find(boundKey).isEmpty()) {
      return;
    }
    Setting matrix = settings.get(matrixKey, "[[1, 0], [0, 1]]");
    double[][] normals = matrix.matrix(length, thing).toArray2();
    if (normals.length > MOST_ROWS) {
      throw matrix.error("has " + normals.length + " rows; the limit is " + MOST_ROWS);
    }
    Setting setting = settings.get(boundKey, "[1, 1]");
    double[] bounds = setting.bounds(normals.length, "row of H" + letter);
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
