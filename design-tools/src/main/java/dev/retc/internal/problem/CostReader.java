package dev.retc.internal.problem;

import dev.retc.internal.math.Matrices;
import org.ejml.simple.SimpleMatrix;

/** Reads the [cost] section. */
final class CostReader {
  private CostReader() {}

  /** A change of the input is u less the last one, which is a state: (u − p)'Rdu(u − p). */
  static Problem.Cost read(Settings settings, Problem.Plant plant, PastInputs past) {
    int n = plant.a().getNumRows();
    int m = plant.b().getNumCols();
    SimpleMatrix c = plant.outputMap();
    if (settings.find("cost.Qy").isEmpty()) {
      settings.get(
          settings.find("plant.num").isPresent() && settings.find("cost.Q").isEmpty()
              ? "cost.Qy"
              : "cost.Q",
          "1");
    }
    SimpleMatrix q = weight(settings, "cost.Q", n, "state");
    SimpleMatrix qy = weight(settings, "cost.Qy", c.getNumRows(), "output");
    SimpleMatrix rdu = weight(settings, "cost.Rdu", m, "input");
    SimpleMatrix r =
        Weights.isDefinite(rdu)
            ? weight(settings, "cost.R", m, "input")
            : Weights.definite(settings.get("cost.R", "1"), m, "input");
    int states = n + past.count();
    SimpleMatrix last = new SimpleMatrix(m, states);
    for (int i = 0; i < m && rdu.elementMaxAbs() > 0; i++) {
      last.set(i, n + past.position(i, 1), 1);
    }
    return new Problem.Cost(
        Matrices.padded(q.plus(Matrices.congruence(qy, c)), states, states)
            .plus(Matrices.congruence(rdu, last)),
        r.plus(rdu),
        last.transpose().mult(rdu).negative(),
        q,
        qy);
  }

  private static SimpleMatrix weight(Settings settings, String key, int size, String thing) {
    return settings
        .find(key)
        .map(setting -> Weights.semiDefinite(setting, size, thing))
        .orElse(new SimpleMatrix(size, size));
  }
}
