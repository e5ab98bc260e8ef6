package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** The covariance V that a controller plans for. */
public final class ExpectedNoise {
  private ExpectedNoise() {}

  /** Returns what the problem asks for: zero without the key. */
  static SimpleMatrix of(Problem problem, Periodic periodic) {
    return problem
        .tuning()
        .expectedNoise()
        .map(
            noise ->
                noise
                    .covariance()
                    .map(v -> Matrices.padded(v, problem.states(), problem.states()))
                    .orElseGet(
                        () -> derived(problem).plus(EventNoise.covariance(problem, periodic)))
                    .scale(noise.scale()))
        .orElse(new SimpleMatrix(problem.states(), problem.states()));
  }

  /** Whether a noise term would have anything to plan for: a covariance, noise or events. */
  public static boolean hasAny(Problem problem) {
    return problem.tuning().expectedNoise().flatMap(Problem.Noise::covariance).isPresent()
        || isStated(problem)
        || problem.scenario().surprises(problem.tuning().preview()).stream()
            .anyMatch(events -> !events.isEmpty());
  }

  /** Whether the problem states any noise that acts all the time. */
  public static boolean isStated(Problem problem) {
    return Stream.of(processNoise(problem), measurementNoise(problem), loadNoise(problem))
        .anyMatch(noise -> noise.elementMaxAbs() > 0);
  }

  /** Returns what a person should know if the key and the problem's noise do not go together. */
  public static Optional<String> advice(Problem problem) {
    Optional<Problem.Noise> key = problem.tuning().expectedNoise();
    if (key.isEmpty()
        && isStated(problem)
        && problem.basePeriod() > 1
        && !problem.tuning().periodic()) {
      return Optional.of(
          "this plant has noise, but the controller plans for none and will spend its tokens on small"
              + " errors; set controller.expected_noise = \"auto\"");
    }
    if (key.isPresent() && !hasAny(problem)) {
      return Optional.of(
          "controller.expected_noise is \"auto\", but the problem states no noise and no unforeseen event; give"
              + " observer.process_noise, scenario.process_noise or the covariance itself");
    }
    return Optional.empty();
  }

  /**
   * What moves the controller's z in a step is the correction of its estimate. The filter need not
   * be the best for the noise, so the innovations' covariance comes from a Lyapunov equation.
   */
  static SimpleMatrix derived(Problem problem) {
    EstimationError error = EstimationError.of(problem);
    int n = problem.ownStates();
    SimpleMatrix process = processNoise(problem);
    if (error.length() > n) {
      process =
          process.combine(
              n, n, congruence(loadNoise(problem), error.loads().pseudoInverse().transpose()));
    }
    SimpleMatrix measurement = measurementNoise(problem);
    SimpleMatrix driving =
        process.plus(congruence(measurement, error.f().mult(error.l()).transpose()));
    SimpleMatrix prior =
        Riccati.lyapunov(error.step().transpose(), driving).orElseThrow(BadInput::illScaled);
    SimpleMatrix innovations = congruence(prior, error.c().transpose()).plus(measurement);
    return congruence(innovations, error.correction().transpose());
  }

  /** The observer's default covariances have no scale, so only stated ones count. */
  private static SimpleMatrix processNoise(Problem problem) {
    return problem
        .observer()
        .flatMap(Problem.Observer::processNoise)
        .orElse(problem.scenario().processNoise());
  }

  private static SimpleMatrix loadNoise(Problem problem) {
    return problem
        .observer()
        .flatMap(Problem.Observer::loadNoise)
        .orElse(new SimpleMatrix(problem.inputs(), problem.inputs()));
  }

  /** Rounding to counts of size q adds q²/12. The observer's figure is taken to include that. */
  private static SimpleMatrix measurementNoise(Problem problem) {
    Optional<SimpleMatrix> stated = problem.observer().flatMap(Problem.Observer::measurementNoise);
    SimpleMatrix noise = stated.orElse(problem.scenario().measurementNoise()).copy();
    double[] counts = problem.scenario().measurementResolution();
    for (int i = 0; i < counts.length; i++) {
      double rounding = counts[i] * counts[i] / 12;
      noise.set(
          i,
          i,
          stated.isPresent() ? Math.max(noise.get(i, i), rounding) : noise.get(i, i) + rounding);
    }
    return noise;
  }
}
