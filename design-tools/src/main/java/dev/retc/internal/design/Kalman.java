package dev.retc.internal.design;

import static dev.retc.internal.problem.Matrices.congruence;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.problem.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** The steady-state Kalman filter, for the state and, if asked, a constant load on each input. */
final class Kalman {
  private final Problem problem;
  private final Problem.Observer observer;
  private final Sampled plant;
  private final SimpleMatrix c;

  private Kalman(Problem problem, Problem.Observer observer) {
    this.problem = problem;
    this.observer = observer;
    plant = Sampled.of(problem);
    c = problem.plant().outputMap();
  }

  /** Returns the L of estimate ← prediction + L(y − C·prediction). */
  static SimpleMatrix gain(Problem problem, Problem.Observer observer) {
    return new Kalman(problem, observer).gain();
  }

  private SimpleMatrix gain() {
    int n = plant.states();
    SimpleMatrix reach = reach();
    // By default each input is disturbed by one unit a step, and little else is.
    SimpleMatrix process = plant.b().mult(plant.b().transpose()).plus(1e-3, reach);
    SimpleMatrix measurement = diagonal(congruence(reach, c.transpose())).scale(1e-2);
    if (Matrices.leastScaledEigenvalue(problem.scenario().measurementNoise()) > 1e-9
        && problem.scenario().processNoise().elementMaxAbs() > 0) {
      double size = problem.scenario().processNoise().trace() / reach.trace();
      process = problem.scenario().processNoise().plus(1e-6 * size, reach);
      measurement = problem.scenario().measurementNoise();
    }
    process = observer.processNoise().orElse(process);
    measurement = observer.measurementNoise().orElse(measurement);

    SimpleMatrix gain =
        solve(plant.a(), c, process, measurement).orElseThrow(this::whyNoStateEstimate);
    if (!observer.offsetFree()) {
      return gain;
    }
    // A constant load follows the dynamics of a held input.
    SimpleMatrix withLoad = c.concatColumns(new SimpleMatrix(c.getNumRows(), plant.inputs()));
    SimpleMatrix noise = process.combine(n, n, observer.loadNoise().orElse(loadNoise(process)));
    return solve(plant.held(), withLoad, noise, measurement)
        .orElseThrow(
            () ->
                problem
                    .settings()
                    .error(
                        "observer.offset_free",
                        "cannot tell a constant load from the state, because it leaves no lasting"
                            + " trace in the measured outputs; add a row to plant.C, or turn it off"));
  }

  /**
   * How far unit inputs move each state within n steps, squared: a scale that follows the units.
   */
  private SimpleMatrix reach() {
    SimpleMatrix first = plant.b().mult(plant.b().transpose());
    SimpleMatrix sum = first;
    for (int i = 1; i < Math.min(plant.states(), 8); i++) {
      sum = first.plus(congruence(sum, plant.a().transpose()));
    }
    return diagonal(sum);
  }

  /** The diagonal, with its zeros raised to its least positive entry. */
  private static SimpleMatrix diagonal(SimpleMatrix m) {
    double[] entries = m.diag().getDDRM().data;
    double least = Arrays.stream(entries).filter(entry -> entry > 0).min().orElse(1);
    return SimpleMatrix.diag(Arrays.stream(entries).map(entry -> Math.max(entry, least)).toArray());
  }

  /** By default a step of the load moves the state a tenth as much as the process noise does. */
  private SimpleMatrix loadNoise(SimpleMatrix process) {
    SimpleMatrix weight =
        diagonal(process).elementOp((int i, int j, double value) -> i == j ? 1 / value : 0);
    return diagonal(congruence(weight, plant.b()))
        .elementOp((int i, int j, double value) -> i == j ? 0.01 / value : 0);
  }

  /** The filter's Riccati equation is the controller's for the transposed plant. */
  private static Optional<SimpleMatrix> solve(
      SimpleMatrix a, SimpleMatrix c, SimpleMatrix process, SimpleMatrix measurement) {
    int n = a.getNumRows();
    return Riccati.solve(
            new Sampled(a.transpose(), c.transpose()), process.combine(n, n, measurement))
        .map(Riccati.Solution::x)
        .map(p -> congruence(p, c.transpose()).plus(measurement).solve(c.mult(p)).transpose());
  }

  private BadInput whyNoStateEstimate() {
    Sampled dual = new Sampled(plant.a().transpose(), c.transpose());
    if (Riccati.isStabilisable(dual, SimpleMatrix.identity(plant.states() + c.getNumRows()))) {
      return problem
          .settings()
          .error(
              "observer.process_noise",
              "does not excite an undamped mode, so the filter would never correct it; give every state some noise");
    }
    return problem
        .settings()
        .error(
            "plant.C",
            "does not see a mode of plant.A that is unstable or undamped, so the plant is not"
                + " detectable; measure another state");
  }
}
