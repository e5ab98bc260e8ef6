package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The covariances that the Kalman filter is designed for: those stated, and else from what is
 * known.
 */
record ObserverNoise(SimpleMatrix process, SimpleMatrix measurement) {
  /** By default each input is disturbed by this share of its range in a step. */
  private static final double INPUT_SHARE = 0.01;

  /**
   * An input with no range is disturbed so that the outputs show this share of the sensors' noise.
   */
  private static final double SHARE_OF_SENSORS = 0.1;

  /** The share of the inputs' disturbance, as a variance, that acts on every state as well. */
  private static final double ELSEWHERE = 1e-3;

  /**
   * No sensor is taken to be better than this share of that disturbance's variance in its output.
   */
  private static final double BEST_SENSOR = 1e-2;

  static ObserverNoise of(Problem problem, Problem.Observer observer) {
    Sampled plant = Sampled.of(problem.plant());
    SimpleMatrix c = problem.plant().outputMap();
    SimpleMatrix sensors = observer.measurementNoise().orElseGet(() -> knownOfSensors(problem));
    SimpleMatrix stated = problem.scenario().processNoise();
    boolean sensorsAreKnown = Matrices.leastScaledEigenvalue(sensors) > 1e-9;
    // With nothing known, only the ratio of the two matters.
    SimpleMatrix b =
        sensors.elementMaxAbs() > 0
            ? plant.b().mult(disturbances(problem, plant, sensors))
            : plant.b();
    SimpleMatrix reach = reach(plant.a(), b);
    Optional<SimpleMatrix> process = observer.processNoise();
    if (process.isEmpty() && sensorsAreKnown && stated.elementMaxAbs() > 0) {
      process = Optional.of(stated.plus(1e-6 * stated.trace() / reach.trace(), reach));
    }
    boolean sensorsAreTaken =
        observer.measurementNoise().isPresent() || (sensorsAreKnown && process.isPresent());
    return new ObserverNoise(
        process.orElseGet(() -> b.mult(b.transpose()).plus(ELSEWHERE, reach)),
        sensorsAreTaken
            ? sensors
            : sensors.plus(BEST_SENSOR, Kalman.diagonal(congruence(reach, c.transpose()))));
  }

  /**
   * The scenario's noise, and rounding. An analog pin is taken to have a count of noise at least.
   */
  private static SimpleMatrix knownOfSensors(Problem problem) {
    SimpleMatrix noise = problem.scenario().measurementNoise().copy();
    List<Hardware.Sensor> wired = problem.hardware().sensors();
    for (int i = 0; i < problem.outputs(); i++) {
      double count = Math.pow(problem.scenario().measurementResolution()[i], 2);
      boolean analog = !wired.isEmpty() && !wired.get(i).encoder();
      noise.set(i, i, Math.max(noise.get(i, i) + count / 12, analog ? count : 0));
    }
    return noise;
  }

  /** The standard deviation of each input's disturbance, on a diagonal. */
  private static SimpleMatrix disturbances(Problem problem, Sampled plant, SimpleMatrix sensors) {
    double[] sizes = new double[problem.inputs()];
    for (int q = 0; q < sizes.length; q++) {
      SimpleMatrix shown =
          congruence(
              reach(plant.a(), plant.b().getColumn(q)), problem.plant().outputMap().transpose());
      double byNoise =
          IntStream.range(0, problem.outputs())
              .mapToDouble(i -> SHARE_OF_SENSORS * Math.sqrt(sensors.get(i, i) / shown.get(i, i)))
              .filter(size -> size > 0 && Double.isFinite(size))
              .min()
              .orElse(1);
      double range = problem.inputRange(q).width();
      sizes[q] = Double.isFinite(range) ? INPUT_SHARE * range : byNoise;
    }
    return SimpleMatrix.diag(sizes);
  }

  /**
   * How far such inputs move each state within n steps, squared: a scale that follows the units.
   */
  private static SimpleMatrix reach(SimpleMatrix a, SimpleMatrix b) {
    SimpleMatrix first = b.mult(b.transpose());
    SimpleMatrix sum = first;
    for (int i = 1; i < Math.min(a.getNumRows(), 8); i++) {
      sum = first.plus(congruence(sum, a.transpose()));
    }
    return Kalman.diagonal(sum);
  }
}
