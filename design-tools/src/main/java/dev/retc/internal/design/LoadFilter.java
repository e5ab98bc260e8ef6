package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * A fast Kalman filter that blames all it cannot predict on a load at the inputs. It owes nothing
 * to the user's tuning, so it can judge any wired problem. Its state is x and then the loads.
 *
 * @param step one step of that state, if the inputs are added to the loads first
 * @param whitening makes the innovations that are taken independent, with variance 1
 */
public record LoadFilter(
    SimpleMatrix step, SimpleMatrix outputMap, SimpleMatrix gain, SimpleMatrix whitening) {
  /** A load that fades can be estimated even where a constant one leaves no trace. */
  private static final double FADING = 1 - 1e-4;

  /** The share of an input's range by which its load may change in a step. */
  private static final double LOAD_STEP = 0.02;

  /**
   * Each state also gets this share of the variance that those changes give it, so that a push is
   * soon forgotten.
   */
  private static final double PUSHES = 0.002;

  /** The least counts of noise on each sensor. */
  private static final double NOISE_COUNTS = 2;

  /**
   * A filter that lacks a sensor takes its gain after so many steps. Later ones magnify any error.
   */
  private static final int STEPS_WITHOUT = 8;

  /** Returns the filter that takes every sensor. */
  public static LoadFilter of(Problem problem) {
    return of(problem, i -> true);
  }

  /**
   * Returns the filter that starts from that one's knowledge, and goes on with some sensors only.
   */
  public static LoadFilter of(Problem problem, IntPredicate isTaken) {
    int n = problem.states();
    SimpleMatrix step = Sampled.of(problem).held();
    SimpleMatrix process = step.createLike();
    for (int q = 0; q < problem.inputs(); q++) {
      Hardware.Output output = problem.hardware().outputs().get(q);
      step.set(n + q, n + q, FADING);
      process.set(n + q, n + q, Math.pow(LOAD_STEP * (output.highest() - output.lowest()), 2));
    }
    SimpleMatrix pushes =
        congruence(process, step.transpose())
            .extractMatrix(0, problem.ownStates(), 0, problem.ownStates());
    process.insertIntoThis(0, 0, SimpleMatrix.diag(pushes.diag().getDDRM().data).scale(PUSHES));
    SimpleMatrix c = Matrices.padded(problem.outputMap(), problem.outputs(), step.getNumRows());
    SimpleMatrix sensors = sensorNoise(problem);
    SimpleMatrix prior =
        Riccati.solve(
                new Sampled(step.transpose(), c.transpose()),
                process.combine(step.getNumRows(), step.getNumRows(), sensors))
            .orElseThrow(
                () ->
                    problem.error(
                        Keys.TRIP,
                        "finds no observer with which to check these sensors; set it to false, and rely on hardware.trip_min and trip_max"))
            .x();
    SimpleMatrix taken = c.elementOp((int i, int j, double entry) -> isTaken.test(i) ? entry : 0);
    int steps = IntStream.range(0, problem.outputs()).allMatch(isTaken) ? 0 : STEPS_WITHOUT;

    for (int k = 0; k < steps; k++) {
      SimpleMatrix posterior = prior.minus(gain(prior, taken, sensors).mult(taken).mult(prior));
      prior = congruence(Matrices.symmetrised(posterior), step.transpose()).plus(process);
    }
    SimpleMatrix innovations = congruence(prior, taken.transpose()).plus(sensors);
    return new LoadFilter(
        step,
        c,
        gain(prior, taken, sensors),
        Matrices.squareRoot(Matrices.scaledInverse(innovations))
            .transpose()
            .elementOp((int i, int j, double entry) -> isTaken.test(j) ? entry : 0));
  }

  private static SimpleMatrix gain(SimpleMatrix prior, SimpleMatrix c, SimpleMatrix sensors) {
    return congruence(prior, c.transpose()).plus(sensors).solve(c.mult(prior)).transpose();
  }

  private static SimpleMatrix sensorNoise(Problem problem) {
    SimpleMatrix stated =
        problem
            .observer()
            .flatMap(Problem.Observer::measurementNoise)
            .orElse(problem.scenario().measurementNoise());
    return SimpleMatrix.diag(
        IntStream.range(0, problem.outputs())
            .mapToDouble(
                i ->
                    Math.max(
                        stated.get(i, i),
                        Math.pow(NOISE_COUNTS * problem.hardware().sensors().get(i).gain(), 2)))
            .toArray());
  }
}
