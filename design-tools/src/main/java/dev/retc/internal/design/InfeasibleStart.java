package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.ControllerBuilder;
import dev.retc.core.HorizonTooLongException;
import dev.retc.core.Recovery;
import dev.retc.core.Status;
import dev.retc.core.TokenBucket;
import dev.retc.internal.problem.Events;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds out why a problem has no solution at its start, by lifting one requirement at a time. */
public final class InfeasibleStart {
  private static final double[][] NO_ROWS = new double[0][];
  private static final double[] NO_BOUNDS = new double[0];

  /** Longer horizons than this allows take too long to try, and to run. */
  private static final long MOST_TABLE_BYTES = 100 << 20;

  private static final long MOST_SCHEDULES = 1_000_000;

  /** Nearer than this share of a bound, no plan may end. */
  private static final double ON_THE_BOUND = 0.01;

  private final Problem problem;
  private final CompiledController compiled;
  private final State start;
  private final double[] setpoint;

  private InfeasibleStart(
      Problem problem, CompiledController compiled, State start, double[] setpoint) {
    this.problem = problem;
    this.compiled = compiled;
    this.start = start;
    this.setpoint = setpoint;
  }

  /**
   * Returns one message that names the bucket, a bound or the terminal set, and a mend, for a
   * controller whose first decision had no plan.
   */
  public static String explain(
      Problem problem, CompiledController compiled, Controller failed, double[] held, int delay) {
    double[] x = IntStream.range(0, problem.states()).mapToDouble(failed::estimate).toArray();
    State start = new State(0, problem.initial().tokens(), x, held);
    for (int i = 0; i < delay; i++) {
      start =
          new State(
              0,
              start.tokens(),
              Sampled.of(problem).next(start.z(), problem.operatingPoint()),
              held);
    }
    double[] setpoint =
        IntStream.range(0, problem.outputs()).mapToDouble(failed::targetOutput).toArray();
    return "no feasible plan at the start"
        + (delay > 0
            ? ", " + (delay == 1 ? "one step" : delay + " steps") + " of delay on. "
            : ". ")
        + new InfeasibleStart(problem, compiled, start, setpoint).cause()
        + ". To go ahead with softened constraints, set initial.recover = true";
  }

  private String cause() {
    Optional<HalfSpace> broken =
        problem.constraints().states().stream().filter(row -> row.excludes(start.x())).findFirst();
    if (broken.isPresent()) {
      return "A bound is the cause: the state breaks " + broken.get().key() + "; start inside it";
    }
    if (problem.tuning().errorBounds().isPresent()) {
      Problem nominal = problem.withoutErrorBounds();
      InfeasibleStart bare =
          new InfeasibleStart(nominal, Design.of(nominal).compile(), start, setpoint);
      return bare.solvable(bare.compiled, start)
          ? "The bounds on errors are the cause: from here such errors could break a constraint; start further inside, or lower"
              + " controller.disturbance_max, sensor_error_max or keep_alive"
          : bare.cause();
    }
    TokenBucket bucket = problem.bucket();
    if (start.tokens() + compiled.horizon() * bucket.rate() < bucket.cost() - bucket.rate()) {
      return "The bucket is the cause: it cannot refill to the "
          + (bucket.cost() - bucket.rate())
          + " tokens that a plan must end with; raise initial.tokens. "
          + longerHorizon();
    }
    if (solvable(compiled, start.withTokens(bucket.size()))) {
      return "The bucket is the cause: it starts with too few tokens to act in time; raise"
          + " initial.tokens";
    }
    ControllerBuilder open = compiled.toBuilder();
    IntStream.range(0, problem.basePeriod()).forEach(j -> open.terminalSet(j, NO_ROWS, NO_BOUNDS));
    if (solvable(open.build(), start)) {
      Optional<HalfSpace> inTheWay = boundInTheWay();
      if (inTheWay.isPresent()) {
        return "A bound is the cause: the plant starts on "
            + inTheWay.get().key()
            + ", and cannot get away from it without first passing it, as with an inverse response;"
            + " widen it, or start inside it";
      }
      return "The terminal set is the cause: no plan gets there within "
          + compiled.horizon()
          + " steps, for any steady state; start nearer to one. "
          + longerHorizon();
    }
    open.bucket(new TokenBucket(1, 1, 1)).bucketWeight(0).keepAlive(0).periodic(false);
    if (solvable(open.build(), start.withTokens(1))) {
      return "The bucket is the cause: it allows too few transmissions to keep the constraints;"
          + " raise bucket.size or bucket.rate";
    }
    return "A bound is the cause: even sending at every step breaks "
        + firstUnkeepable(open)
        + "; widen it or the input limits, or start nearer the origin";
  }

  /** A bound that the start lies on, if there is a plan once the state has no bounds. */
  private Optional<HalfSpace> boundInTheWay() {
    return problem.constraints().states().stream()
        .filter(row -> row.excess(start.x()) > -ON_THE_BOUND * row.bound())
        .findFirst()
        .filter(
            unused -> {
              Problem free =
                  problem.without(
                      Keys.X_MIN,
                      Keys.X_MAX,
                      Keys.Y_MIN,
                      Keys.Y_MAX,
                      Keys.X_NORMALS,
                      Keys.X_BOUNDS);
              return solvable(Design.of(free).compile(), start);
            });
  }

  /**
   * Tries ever longer horizons, in steps of one at first, for as long as their trees are of a usual
   * size.
   */
  private String longerHorizon() {
    int stride = problem.tuning().periodic() ? problem.basePeriod() : 1;
    int tried = compiled.horizon();
    for (int more = stride; ; more += stride * (more / (16 * stride) + 1)) {
      int horizon = compiled.horizon() + more;
      Optional<CompiledController> longer = fitting(horizon);
      if (longer.isEmpty()) {
        return "No horizon up to " + tried + " has a plan, and longer ones take too long to try";
      }
      if (firstStatus(longer.get(), start).hasPlan()) {
        return "With controller.horizon = " + horizon + " there is a plan";
      }
      tried = horizon;
    }
  }

  private Optional<CompiledController> fitting(int horizon) {
    try {
      return Optional.of(compiled.toBuilder().horizon(horizon).expectedNoise(NO_ROWS).build())
          .filter(
              longer ->
                  longer.tableBytes() <= MOST_TABLE_BYTES && longer.schedules() <= MOST_SCHEDULES);
    } catch (HorizonTooLongException e) {
      return Optional.empty();
    }
  }

  /** Adds the state constraints one by one until they cannot be kept. */
  private String firstUnkeepable(ControllerBuilder everyStep) {
    List<HalfSpace> rows = problem.constraints().states();
    for (int count = 1; count <= rows.size(); count++) {
      List<HalfSpace> some = rows.subList(0, count);
      everyStep.stateConstraints(HalfSpace.normals(some), HalfSpace.bounds(some));
      if (!solvable(everyStep.build(), start.withTokens(1))) {
        return rows.get(count - 1).key();
      }
    }
    return "the input limits";
  }

  private boolean solvable(CompiledController compiled, State state) {
    return firstStatus(compiled, state) != Status.INFEASIBLE;
  }

  private Status firstStatus(CompiledController variant, State state) {
    Controller controller = variant.newController();
    controller.setRecovery(Recovery.NEVER);
    controller.reset(0, state.tokens(), state.w());
    controller.setEstimate(state.x());
    controller.setSetpoint(setpoint);
    Events disturbances = problem.scenario().disturbances();
    for (int i = 0;
        i < disturbances.size() && disturbances.step(i) <= controller.previewSteps();
        i++) {
      controller.previewDisturbance((int) disturbances.step(i), disturbances.get(i).value());
    }
    return controller.stepUnmeasured().status();
  }
}
