package dev.retc.internal.design;

import dev.retc.internal.math.Matrices;
import java.util.Arrays;

/**
 * How far a plan stays from each of the {@link StageRows}.
 *
 * @param byPhase for each phase, a row for each step from the start of its horizon, until they have
 *     settled
 * @param settled the margins from then on, which no earlier one exceeds
 */
@SuppressWarnings("ArrayRecordComponent")
record Margins(double[][][] byPhase, double[] settled) {
  static Margins none(int phases, int rows) {
    return new Margins(new double[phases][0][], new double[rows]);
  }

  double[] at(int phase, int step) {
    return step < byPhase[phase].length ? byPhase[phase][step] : settled;
  }

  int stepsToSettle() {
    return byPhase[0].length;
  }

  Margins plus(Margins other) {
    double[][][] sum =
        new double[byPhase.length][Math.max(stepsToSettle(), other.stepsToSettle())][];
    for (int p = 0; p < sum.length; p++) {
      int phase = p;
      Arrays.setAll(sum[p], t -> Matrices.plus(at(phase, t), other.at(phase, t)));
    }
    return new Margins(sum, Matrices.plus(settled, other.settled));
  }
}
