package dev.retc.internal.identify;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Plant;
import java.util.Arrays;

/** Runs a model on inputs that are held for a step each. This is where a fit spends its time. */
final class Simulation {
  private final int n;
  private final double[][] a;
  private final double[][] c;

  /** For each input: its dead time in whole steps, and what it does then and a step later. */
  private final int[] delays;

  private final double[][] early;
  private final double[][] late;
  private final double[] inputOffsets;
  private final double[] outputOffsets;

  Simulation(Model model) {
    Plant plant = model.plant();
    Sampled sampled = Sampled.of(plant);
    double[] deadTimes = model.deadTimes();
    n = sampled.states();
    a = sampled.a().toArray2();
    c = plant.outputMap().toArray2();
    delays = Arrays.stream(deadTimes).mapToInt(steps -> (int) steps).toArray();
    early = new double[delays.length][];
    late = new double[delays.length][];
    for (int q = 0; q < delays.length; q++) {
      early[q] =
          Sampled.of(plant.withPeriod(1 - (deadTimes[q] - delays[q])))
              .b()
              .getColumn(q)
              .getDDRM()
              .data;
      late[q] = Matrices.minus(sampled.b().getColumn(q).getDDRM().data, early[q]);
    }
    inputOffsets = model.get(Form.Part.INPUT_OFFSETS);
    outputOffsets = model.get(Form.Part.OUTPUT_OFFSETS);
  }

  /**
   * Writes the outputs from index {@code first} on. The start is the state, then the earlier
   * inputs.
   */
  void run(double[][] u, double[] start, double[][] y, int first) {
    double[] x = Arrays.copyOf(start, n);
    double[] next = new double[n];
    for (int k = 0; k < u[0].length; k++) {
      for (int i = 0; i < c.length; i++) {
        y[i][first + k] = outputOffsets[i] + Matrices.dot(c[i], x);
      }
      // A has no entry further from its diagonal than this.
      for (int i = 0; i < n; i++) {
        next[i] =
            a[i][i] * x[i]
                + (i > 0 ? a[i][i - 1] * x[i - 1] : 0)
                + (i + 1 < n ? a[i][i + 1] * x[i + 1] : 0);
      }
      for (int q = 0; q < u.length; q++) {
        int at = k - delays[q];
        double now = (at >= 0 ? u[q][at] : start[n + q]) - inputOffsets[q];
        double before = (at >= 1 ? u[q][at - 1] : start[n + q]) - inputOffsets[q];
        for (int i = 0; i < n; i++) {
          next[i] += early[q][i] * now + late[q][i] * before;
        }
      }
      double[] used = x;
      x = next;
      next = used;
    }
  }
}
