package dev.retc.internal.problem;

import dev.retc.internal.io.Words;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** Reads the [terminal] section: a user's own K and P_j. Those on x alone are padded with zeros. */
final class TerminalReader {
  private TerminalReader() {}

  static Optional<Problem.Terminal> read(Settings settings, int own, int n, int m, int period) {
    if (!settings.has(Keys.TERMINAL_K) && !settings.has(Keys.TERMINAL_P)) {
      return Optional.empty();
    }
    SimpleMatrix gain = settings.get(Keys.TERMINAL_K, "\"lmi.mat:K\"");
    if (gain.getNumRows() != m || (gain.getNumCols() != n && gain.getNumCols() != n + m)) {
      throw settings
          .setting(Keys.TERMINAL_K)
          .orElseThrow()
          .wrongShape(
              gain,
              "it must be "
                  + m
                  + " x "
                  + (n + m)
                  + " for v = K(x, w), or "
                  + m
                  + " x "
                  + n
                  + (n > own
                      ? ", where x ends with "
                          + Words.count(n - own, "past input")
                          + " for plant.delay or cost.Rdu"
                      : ""));
    }
    Setting costs = settings.get(Keys.TERMINAL_P, "\"lmi.mat:P\"");
    List<?> each =
        isListOfMatrices(costs.value()) ? (List<?>) costs.value() : List.of(costs.value());
    if (each.size() != 1 && each.size() != period) {
      throw costs.error("has " + each.size() + " matrices; give P_0 alone, or all M = " + period);
    }
    return Optional.of(
        new Problem.Terminal(
            new SimpleMatrix(m, n + m).combine(0, 0, gain),
            each.stream()
                .map(value -> cost(new Setting(costs.key(), value, costs.place()), n, m))
                .toList()));
  }

  static Problem.Shape shape(Settings settings, Problem.Tuning tuning) {
    Problem.Shape shape =
        settings
            .find(Keys.TERMINAL_SET)
            .map(name -> Problem.Shape.valueOf(name.toUpperCase(Locale.ROOT)))
            .orElse(Problem.Shape.UNSTATED);
    if (shape == Problem.Shape.ELLIPSOID && tuning.errorBounds().isPresent()) {
      throw settings.error(
          Keys.TERMINAL_SET,
          "is an ellipsoid, but controller.disturbance_max and sensor_error_max need a polytope; remove one or the other");
    }
    return shape;
  }

  private static boolean isListOfMatrices(Object value) {
    return value instanceof List<?> matrices
        && !matrices.isEmpty()
        && matrices.get(0) instanceof List<?> rows
        && !rows.isEmpty()
        && rows.get(0) instanceof List<?>;
  }

  private static SimpleMatrix cost(Setting setting, int n, int m) {
    int size = setting.matrix().getNumCols() == n ? n : n + m;
    return new SimpleMatrix(n + m, n + m)
        .combine(0, 0, Weights.semiDefinite(setting, size, "entry of (x, w)"));
  }
}
