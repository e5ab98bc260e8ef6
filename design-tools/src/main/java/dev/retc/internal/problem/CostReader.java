package dev.retc.internal.problem;

import dev.retc.internal.math.Matrices;
import org.ejml.simple.SimpleMatrix;

/** Reads the [cost] section. */
final class CostReader {
  private CostReader() {}

  /** A change of the input is u less the last one, which is a state: (u − p)'Rdu(u − p). */
  static Problem.Cost read(Settings settings, Plant plant, PastInputs past) {
    int n = plant.states();
    int m = plant.inputs();
    SimpleMatrix c = past.outputMap(plant);
    if (!settings.has(Keys.Q) && !settings.has(Keys.QY)) {
      throw settings.missing(settings.has(Keys.NUM) ? Keys.QY : Keys.Q, "1");
    }
    SimpleMatrix q = settings.find(Keys.Q).orElse(new SimpleMatrix(n, n));
    SimpleMatrix qy =
        settings.find(Keys.QY).orElse(new SimpleMatrix(c.getNumRows(), c.getNumRows()));
    SimpleMatrix rdu = settings.find(Keys.RDU).orElse(new SimpleMatrix(m, m));
    SimpleMatrix r = settings.find(Keys.R).orElse(new SimpleMatrix(m, m));
    if (!Weights.isDefinite(rdu) && !Weights.isDefinite(r)) {
      throw settings.has(Keys.R)
          ? settings.error(Keys.R, Weights.notDefinite("input"))
          : settings.missing(Keys.R, "1");
    }
    int states = n + past.count();
    SimpleMatrix last = new SimpleMatrix(m, states);
    for (int i = 0; i < m && rdu.elementMaxAbs() > 0; i++) {
      last.set(i, n + past.position(i, 1), 1);
    }
    SimpleMatrix onLevels = Matrices.padded(q, states, states).plus(Matrices.congruence(qy, c));
    return new Problem.Cost(
        onLevels.plus(Matrices.congruence(rdu, last)),
        r.plus(rdu),
        last.transpose().mult(rdu).negative(),
        q,
        qy,
        onLevels.combine(states, states, r),
        rdu);
  }
}
