package dev.retc.internal.identify;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import org.ejml.simple.SimpleMatrix;

/** Judges a sampled model on measurements, with none of the code that fitted it. */
final class Replay {
  private Replay() {}

  /** The errors of a simulation from the initial state and output offset that suit best. */
  static double[] errors(Identified result, double[] u, double[] y, boolean withDirectTerm) {
    Sampled plant = Sampled.of(result.plant(), result.pastInputs());
    int n = plant.states();
    SimpleMatrix own = Matrices.padded(result.plant().outputMap(), 1, n);
    SimpleMatrix c = result.inputsWereLate() ? own.mult(plant.a()) : own;
    double direct = result.inputsWereLate() && withDirectTerm ? own.dot(plant.b()) : 0;
    double rest = result.operatingPoint().u()[0];
    SimpleMatrix x = new SimpleMatrix(n, 1);
    SimpleMatrix free = new SimpleMatrix(y.length, n + 1);
    SimpleMatrix miss = new SimpleMatrix(y.length, 1);
    SimpleMatrix seen = c;
    for (int k = 0; k < y.length; k++) {
      miss.set(k, y[k] - c.dot(x) - direct * (u[k] - rest));
      free.insertIntoThis(k, 0, seen);
      free.set(k, n, 1);
      seen = seen.mult(plant.a());
      x = plant.a().mult(x).plus(u[k] - rest, plant.b());
    }
    return miss.minus(free.mult(free.pseudoInverse().mult(miss))).getDDRM().data;
  }
}
