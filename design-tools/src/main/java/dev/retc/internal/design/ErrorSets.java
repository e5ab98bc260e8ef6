package dev.retc.internal.design;

import dev.retc.internal.io.JobFailed;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * What bounded errors do to a controller. Each set is given by its generators E, as all Ev with
 * |v_i| ≤ 1.
 *
 * @param perStep what may be added in one step to the z that is planned from
 * @param unseen for each of the {@link StageRows}, how far the truth may be beyond the controller's
 *     value
 */
@SuppressWarnings("ArrayRecordComponent")
record ErrorSets(SimpleMatrix perStep, double[] unseen) {
  private static final int LONGEST_MEMORY = 1_000_000;
  private static final double FORGOTTEN = 1e-13;

  /** Takes bounds on the disturbance, on the sensors' errors, and on the rounding of each input. */
  static ErrorSets of(
      Problem problem, double[] disturbance, double[] sensorError, double[] rounding) {
    EstimationError error = EstimationError.of(problem);
    int n = problem.ownStates();
    int delay = problem.scenario().delay();
    SimpleMatrix sensors = SimpleMatrix.diag(sensorError);
    SimpleMatrix driving =
        new SimpleMatrix(error.length(), n)
            .combine(0, 0, SimpleMatrix.diag(disturbance))
            .concatColumns(error.f().mult(error.l()).mult(sensors));

    double[] innovations =
        Matrices.plus(overAllTime(error.c(), error.step(), driving), sensorError);
    SimpleMatrix roundings = roundings(problem, rounding);
    SimpleMatrix perStep =
        error.correction().mult(SimpleMatrix.diag(innovations)).concatColumns(roundings);

    // The truth is the estimate plus its error. A load's error shows in the countering input.
    SimpleMatrix rows = StageRows.of(problem).atRest().mult(error.onZ());
    if (delay > 0) {
      // Beyond the first step of the delay, no measurement corrects the error.
      double[] unseen =
          overAllTime(rows.mult(Matrices.power(error.f(), delay - 1)), error.step(), driving);
      for (int i = 0; i < delay - 1; i++) {
        unseen =
            Matrices.plus(
                unseen, reach(rows.mult(Matrices.power(error.f(), i)).mult(driving.cols(0, n))));
        unseen = Matrices.plus(unseen, reach(StageRows.of(problem).atRest().mult(roundings)));
      }
      return new ErrorSets(perStep, unseen);
    }
    SimpleMatrix corrected = rows.minus(rows.mult(error.l()).mult(error.c()));
    return new ErrorSets(
        perStep,
        Matrices.plus(
            overAllTime(corrected, error.step(), driving),
            reach(rows.mult(error.l()).mult(sensors))));
  }

  /**
   * What the rounding of an update adds to z once it is seen. Under a longer delay it has acted in
   * any of the steps that are predicted, and may still be held.
   */
  private static SimpleMatrix roundings(Problem problem, double[] rounding) {
    int n = problem.states();
    SimpleMatrix held = Sampled.of(problem).held();
    SimpleMatrix once = held.cols(n, held.getNumCols()).mult(SimpleMatrix.diag(rounding));
    if (problem.scenario().delay() <= 1) {
      return once;
    }
    SimpleMatrix inOneStep = Matrices.padded(once.rows(0, n), once.getNumRows(), rounding.length);
    return once.minus(inOneStep)
        .concatColumns(
            Stream.iterate(inOneStep, held::mult)
                .limit(problem.scenario().delay())
                .toArray(SimpleMatrix[]::new));
  }

  /** The most that each row of G e can be, where e⁺ = Fe + Ev starts at 0. */
  private static double[] overAllTime(SimpleMatrix g, SimpleMatrix f, SimpleMatrix e) {
    double[] sum = new double[g.getNumRows()];
    SimpleMatrix response = e;
    double[] peak = reach(e);
    for (int k = 0; k < LONGEST_MEMORY; k++) {
      sum = Matrices.plus(sum, reach(g.mult(response)));
      response = f.mult(response);
      if (hasDiedOut(reach(response), peak)) {
        return sum;
      }
    }
    throw new JobFailed(
        "the observer forgets too slowly for its error to be bounded; raise observer.process_noise");
  }

  /** Updates each entry's peak, and returns whether all are now far below theirs. */
  static boolean hasDiedOut(double[] sizes, double[] peak) {
    Arrays.setAll(peak, i -> Math.max(peak[i], sizes[i]));
    return IntStream.range(0, peak.length).allMatch(i -> sizes[i] <= FORGOTTEN * peak[i]);
  }

  /** The most that each row of Ev can be. */
  static double[] reach(SimpleMatrix e) {
    double[] reach = new double[e.getNumRows()];
    for (int i = 0; i < reach.length; i++) {
      for (int j = 0; j < e.getNumCols(); j++) {
        reach[i] += Math.abs(e.get(i, j));
      }
    }
    return reach;
  }
}
