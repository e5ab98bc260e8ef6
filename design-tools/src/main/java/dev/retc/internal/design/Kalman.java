package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.math.Modes;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** The steady-state Kalman filter, for the state and, if asked, a constant load on each input. */
public final class Kalman {
  private final Problem problem;
  private final Problem.Observer observer;
  private final Sampled plant;
  private final SimpleMatrix c;

  private Kalman(Problem problem, Problem.Observer observer) {
    this.problem = problem;
    this.observer = observer;
    plant = Sampled.of(problem.plant());
    c = problem.plant().outputMap();
  }

  /**
   * Finds the L of estimate ← prediction + L(y − C·prediction). Past inputs are known, and need
   * none.
   */
  static EstimationError of(Problem problem, Problem.Observer observer) {
    return new Kalman(problem, observer).filter();
  }

  private EstimationError filter() {
    if (Modes.unseen(plant.a(), c).hasLasting()) {
      throw undetectable();
    }
    int n = plant.states();
    ObserverNoise assumed = ObserverNoise.of(problem, observer);
    SimpleMatrix process = assumed.process();
    SimpleMatrix measurement = assumed.measurement();

    SimpleMatrix gain =
        solve(plant.a(), c, process, measurement).orElseThrow(this::whyNoStateEstimate);
    if (!observer.offsetFree()) {
      return new EstimationError(problem, new SimpleMatrix(plant.inputs(), 0), gain);
    }
    SimpleMatrix loadNoise = observer.loadNoise().orElse(loadNoise(process));
    SimpleMatrix visible = visibleLoads(gain, loadNoise, measurement);
    boolean seesAll = visible.getNumCols() == plant.inputs();
    SimpleMatrix loads = seesAll ? SimpleMatrix.identity(plant.inputs()) : visible;
    SimpleMatrix noise =
        process.combine(n, n, seesAll ? loadNoise : SimpleMatrix.identity(loads.getNumCols()));
    SimpleMatrix withLoad = EstimationError.outputMap(problem.plant(), loads);
    SimpleMatrix dynamics = EstimationError.dynamics(plant, loads);
    return solve(dynamics, withLoad, noise, measurement)
        .filter(unused -> !Modes.unseen(dynamics, withLoad).hasLasting())
        .map(l -> new EstimationError(problem, loads, l))
        .orElseThrow(
            () ->
                problem.error(
                    Keys.OFFSET_FREE,
                    "cannot tell a constant load from the state, because it leaves no lasting"
                        + " trace in the measured outputs; measure something else, or turn it off"));
  }

  /**
   * The outputs may see only some loads, as when there are fewer of them than inputs. These are the
   * directions, each of the size of a step's noise, that leave a lasting innovation. Countering
   * them is enough for no offset.
   */
  private SimpleMatrix visibleLoads(
      SimpleMatrix gain, SimpleMatrix loadNoise, SimpleMatrix measurement) {
    SimpleMatrix settling =
        SimpleMatrix.identity(plant.states()).minus(plant.a()).plus(plant.a().mult(gain).mult(c));
    SimpleMatrix root = Matrices.squareRoot(loadNoise);
    SimpleMatrix direct = problem.plant().direct();
    SimpleMatrix lasting =
        c.mult(settling.solve(plant.b().minus(plant.a().mult(gain).mult(direct)))).plus(direct);
    SimpleMatrix trace = Matrices.squareRoot(measurement).solve(lasting).mult(root);
    int rank = Math.max(1, plant.inputs() - Matrices.nullSpace(lasting).getNumCols());
    return root.mult(trace.svd().getV().cols(0, rank));
  }

  /** The diagonal, with its zeros raised to its least positive entry. */
  static SimpleMatrix diagonal(SimpleMatrix m) {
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
  public static Optional<SimpleMatrix> solve(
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
      return problem.error(
          Keys.OBSERVER_PROCESS_NOISE,
          "does not excite an undamped mode, so the filter would never correct it; give every state some noise");
    }
    return undetectable();
  }

  private BadInput undetectable() {
    if (problem.settings().has(Keys.NUM)) {
      return Solvability.cancelled(problem);
    }
    return problem.error(
        Keys.C,
        "does not see a mode of plant.A%s that is unstable or undamped, so the plant is not detectable; measure another state"
            .formatted(Solvability.names(problem, Modes.unseen(plant.a(), c))));
  }
}
