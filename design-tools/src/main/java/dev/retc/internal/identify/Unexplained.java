package dev.retc.internal.identify;

import dev.retc.internal.design.Kalman;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The noise in a log, as the observer takes it: white noise on the sensors, and on each input white
 * noise and a load that drifts.
 *
 * @param inputs the standard deviation of each input's white noise
 * @param sensors the variance of each sensor's
 */
@SuppressWarnings("ArrayRecordComponent")
record Unexplained(double[] inputs, double[] sensors) {
  /** A load's change in a step, against that noise. */
  static final double LOAD = 0.1;

  /**
   * The shares of each input's range that are tried. A quiet log says nothing of tomorrow's loads.
   */
  private static final double[] SHARES = {0.01, 0.02, 0.05, 0.1, 0.2};

  /** No sensor is taken to be better than this share of its signal. */
  private static final double BEST_SENSOR = 1e-4;

  /**
   * Takes the noise under which a Kalman filter would best have predicted what the model leaves.
   */
  static Unexplained of(Identified result) {
    Log log = result.log();
    double[][] left = new double[log.outputs().size()][];
    Arrays.setAll(left, i -> Matrices.minus(log.output(i), result.simulated(i)));
    double[] sensors =
        IntStream.range(0, left.length)
            .mapToDouble(i -> whiteVariance(left[i], log.output(i)))
            .toArray();
    return Arrays.stream(SHARES)
        .mapToObj(
            share ->
                IntStream.range(0, result.plant().inputs())
                    .mapToDouble(q -> share * width(log.input(q)))
                    .toArray())
        .map(inputs -> new Unexplained(inputs, sensors))
        .min(
            Comparator.comparingDouble(
                noise -> noise.loss(Sampled.of(result.plant()), result.plant().outputMap(), left)))
        .orElseThrow();
  }

  /** A step from rest has begun at 0. */
  static double width(double[] signal) {
    DoubleSummaryStatistics range =
        Arrays.stream(signal).filter(Double::isFinite).summaryStatistics();
    return range.getMax() > range.getMin()
        ? range.getMax() - range.getMin()
        : Math.abs(range.getMax());
  }

  /** Second differences leave out what is slow, and have six times a white noise's variance. */
  private static double whiteVariance(double[] left, double[] y) {
    double[] second =
        IntStream.range(2, left.length)
            .mapToDouble(k -> left[k] - 2 * left[k - 1] + left[k - 2])
            .toArray();
    double[] levels = Arrays.stream(y).filter(Double::isFinite).sorted().distinct().toArray();
    double count =
        IntStream.range(1, levels.length)
            .mapToDouble(k -> levels[k] - levels[k - 1])
            .min()
            .orElse(0);
    return DoubleStream.of(
            Math.pow(Samples.rms(second, 0), 2) / 6,
            count * count / 12,
            Math.pow(BEST_SENSOR * width(y), 2))
        .filter(Double::isFinite)
        .max()
        .orElseThrow();
  }

  /** What the inputs' noise adds to the state in a step. */
  SimpleMatrix onStates(Sampled plant) {
    SimpleMatrix effect = plant.b().mult(SimpleMatrix.diag(inputs));
    SimpleMatrix covariance = effect.mult(effect.transpose());
    // A little on each state by itself keeps the matrix definite when it is rounded.
    return covariance.plus(1e-3, SimpleMatrix.diag(covariance.diag().getDDRM().data));
  }

  double[] loads() {
    return Arrays.stream(inputs).map(size -> Math.pow(LOAD * size, 2)).toArray();
  }

  private double loss(Sampled plant, SimpleMatrix outputMap, double[][] left) {
    int n = plant.states();
    SimpleMatrix step = plant.held().scale(1 - 1e-6);
    SimpleMatrix c = Matrices.padded(outputMap, left.length, step.getNumRows());
    Optional<SimpleMatrix> gain =
        Kalman.solve(
            step,
            c,
            onStates(plant).combine(n, n, SimpleMatrix.diag(loads())),
            SimpleMatrix.diag(sensors));
    if (gain.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    double[] squares = new double[left.length];
    double[] estimate = new double[step.getNumRows()];
    for (int k = 0; k < left[0].length; k++) {
      double[] innovation = Matrices.apply(c, estimate);
      for (int i = 0; i < left.length; i++) {
        innovation[i] = Double.isNaN(left[i][k]) ? 0 : left[i][k] - innovation[i];
        squares[i] += innovation[i] * innovation[i];
      }
      estimate =
          Matrices.apply(step, Matrices.plus(estimate, Matrices.apply(gain.get(), innovation)));
    }
    return Arrays.stream(squares).map(Math::log).sum();
  }
}
