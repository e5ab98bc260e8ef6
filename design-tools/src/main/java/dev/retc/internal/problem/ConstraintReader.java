package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** Reads the box and the polytope on one vector, x or u, as one list of half-spaces. */
final class ConstraintReader {
  private static final int MOST_ROWS = 1000;

  private final Settings settings;
  private final String letter;
  private final int length;
  private final String thing;
  private final List<HalfSpace> rows = new ArrayList<>();

  private ConstraintReader(Settings settings, String letter, int length, String thing) {
    this.settings = settings;
    this.letter = letter;
    this.length = length;
    this.thing = thing;
  }

  static List<HalfSpace> read(Settings settings, String letter, int length, String thing) {
    ConstraintReader reader = new ConstraintReader(settings, letter, length, thing);
    reader.side("_min", -1);
    reader.side("_max", 1);
    reader.polytope();
    return List.copyOf(reader.rows);
  }

  /** Reads du_max as half-spaces on u − w. */
  static List<HalfSpace> changes(Settings settings, int inputs) {
    ConstraintReader reader = new ConstraintReader(settings, "du", inputs, "input");
    Optional<Setting> setting = settings.find("constraints.du_max");
    if (setting.isPresent()
        && Arrays.stream(setting.get().bounds(inputs, "input")).anyMatch(most -> most <= 0)) {
      throw setting.get().error("is the size of the largest change; make every entry positive");
    }
    reader.side("_max", 1);
    SimpleMatrix mirror = SimpleMatrix.identity(inputs).negative();
    return reader.rows.stream().flatMap(row -> Stream.of(row, row.before(mirror))).toList();
  }

  private void side(String suffix, int sign) {
    Optional<Setting> setting = settings.find("constraints." + letter + suffix);
    if (setting.isPresent()) {
      double[] bounds = setting.get().bounds(length, thing);
      for (int i = 0; i < length; i++) {
        double[] normal = new double[length];
        normal[i] = sign;
        add(setting.get(), i, normal, sign, bounds[i]);
      }
    }
  }

  private void polytope() {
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
      add(setting, i, normals[i], 1, bounds[i]);
    }
  }

  private void add(Setting setting, int index, double[] normal, int sign, double bound) {
    if (sign * bound <= 0) {
      throw setting.error(
          "has "
              + Numbers.exact(bound)
              + " as entry "
              + (index + 1)
              + ", which "
              + (bound == 0 ? "puts the origin on the edge" : "excludes the origin")
              + "; make it "
              + (sign > 0 ? "positive" : "negative")
              + ", if need be by writing the model around its operating point");
    }
    if (Double.isFinite(bound)) {
      rows.add(new HalfSpace(normal, sign * bound, setting.key() + " (entry " + (index + 1) + ")"));
    }
  }
}
