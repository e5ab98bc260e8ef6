package dev.retc.internal.sim;

import dev.retc.internal.io.Words;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Key;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.problem.TruePlant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * How one constraint was broken in a run.
 *
 * @param excess the most by which it was passed
 * @param status that of the decision in its first step
 */
public record Breach(
    HalfSpace bound, long firstStep, long steps, double excess, StepStatus status) {

  /** A load estimate is taken to have settled after this many horizons. */
  private static final int HORIZONS_TO_SETTLE = 4;

  Breach plus(Breach later) {
    return new Breach(
        bound, firstStep, steps + later.steps, Math.max(excess, later.excess), status);
  }

  /** Only in a simulation does the scenario say what really happened. */
  public String describe(Problem problem, boolean simulated) {
    return "%s was passed in %s, first at step %s, by up to %s. The likely cause is %s."
        .formatted(
            bound.key(),
            Words.count(steps, "step"),
            firstStep,
            bound.amount(excess),
            likelyCause(problem, simulated));
  }

  public String likelyCause(Problem problem, boolean simulated) {
    int horizon = problem.tuning().horizon();
    if (status.isBaseline()) {
      return "that this controller does not plan for constraints";
    }
    Scenario scenario = problem.scenario();
    boolean pushed = simulated && latest(scenario.pushes(), horizon).isPresent();
    if (!pushed && (firstStep == 0 || (problem.recoverAtStart() && firstStep <= horizon))) {
      return "a start from which it cannot be kept";
    }
    if (!simulated) {
      return "a disturbance, a wrong model or the estimate's error"
          + advice(problem, Keys.DISTURBANCE_MAX);
    }
    Optional<TruePlant.SensorFault> fault =
        scenario.truth().faults().stream().filter(one -> one.step() <= firstStep).findFirst();
    if (fault.isPresent()) {
      return "the sensor fault from step "
          + fault.get().step()
          + "; retc run --virtual shows whether that trips";
    }
    boolean estimatesLoad = problem.observer().filter(Problem.Observer::offsetFree).isPresent();
    long loadMemory = estimatesLoad ? (long) HORIZONS_TO_SETTLE * horizon : Long.MAX_VALUE;
    return latest(scenario.pushes(), horizon)
        .map(step -> "the push at step " + step)
        .or(() -> latest(scenario.loads(), loadMemory).map(step -> "the load from step " + step))
        .orElseGet(() -> lastingCause(problem));
  }

  private Optional<Long> latest(List<Scenario.Event> events, long memory) {
    return events.stream()
        .map(Scenario.Event::step)
        .filter(step -> step <= firstStep && firstStep - step <= memory)
        .max(Comparator.naturalOrder());
  }

  private static String lastingCause(Problem problem) {
    Scenario scenario = problem.scenario();
    if (scenario.truth().differsFrom(problem)) {
      return "that the plant differs from the model" + advice(problem, Keys.DISTURBANCE_MAX);
    }
    if (scenario.losses().exist()) {
      return scenario.losses().updates() > 0 ? "a lost update" : "a lost sample";
    }
    if (scenario.processNoise().elementMaxAbs() > 0) {
      return "process noise" + advice(problem, Keys.DISTURBANCE_MAX);
    }
    if (scenario.measurementNoise().elementMaxAbs() > 0
        || Arrays.stream(scenario.measurementResolution()).anyMatch(count -> count > 0)) {
      return "the sensors' error" + advice(problem, Keys.SENSOR_ERROR_MAX);
    }
    if (Arrays.stream(scenario.inputResolution()).anyMatch(count -> count > 0)) {
      return "the rounding of the input" + advice(problem, Keys.DISTURBANCE_MAX);
    }
    return "an earlier upset that no plan could make good";
  }

  private static String advice(Problem problem, Key<?> key) {
    return problem.tuning().errorBounds().isPresent()
        ? ", beyond " + key
        : "; " + key + " keeps a distance for it";
  }
}
