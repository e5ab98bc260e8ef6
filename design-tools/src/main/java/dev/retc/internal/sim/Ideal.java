package dev.retc.internal.sim;

import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.math.StageQp;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.problem.TruePlant;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * What the best controller could do that does not see events coming. At the start and at each event
 * it makes one plan over the rest of the run, knowing the true plant, state and load. It keeps the
 * constraints and the loop's delay, but has no bucket, horizon, terminal set, observer or dead
 * zone. With rollout it shares only the prices of the steps, so it shows a fault that all the
 * rivals have.
 */
public final class Ideal {
  /** A few seconds' worth of {@link StageQp#effort}. */
  private static final double MOST_EFFORT = 1e10;

  /** A state that nothing can move may lie on its bound, and the method needs room inside it. */
  private static final double SLACK = 2e-8;

  private final Problem problem;
  private final int steps;
  private final int period;
  private final Sampled truth;
  private final TrueStates states;
  private final Pricing pricing;
  private final Timeline setpoints;
  private final Timeline pushes;
  private final Timeline loads;
  private final Tally tally;

  /** The length of the true state, with its past inputs. */
  private final int n;

  private final int m;

  /** The coming step, with the input that is held until then. */
  private final Step step;

  /** The true state, from the operating point. */
  private double[] state;

  private double[] load;

  /** What the last plan has for the coming step's input. Under a delay it is already on its way. */
  private double[] intended;

  private Ideal(Problem problem, int steps, int period) {
    this.problem = problem;
    this.steps = steps;
    this.period = period;
    Scenario scenario = problem.scenario();
    truth = Sampled.of(scenario.truth().linear(), scenario.truth().pastInputs());
    states = TrueStates.of(problem);
    state = states.start(problem);
    intended = problem.initial().w();
    pricing =
        new Pricing(problem, Compilation.observerOnly(problem, Periodic.best(problem)), intended);
    setpoints = new Timeline(scenario.setpoints());
    pushes = new Timeline(scenario.pushes());
    loads = new Timeline(scenario.loads());
    tally = new Tally(problem, intended);
    n = state.length;
    m = problem.inputs();
    step = new Step(problem);

    System.arraycopy(intended, 0, step.u, 0, m);
    load = new double[m];
  }

  /** Returns how many runs of this scenario take only a few seconds together. */
  public static long quickRuns(Problem problem, long steps) {
    TruePlant truth = problem.scenario().truth();
    Problem.Constraints limits = problem.constraints();
    double effort =
        StageQp.effort(
            truth.linear().a().getNumRows() + truth.pastInputs().count() + 2 * problem.inputs() + 1,
            limits.states().size() + limits.inputs().size() + limits.changes().size());
    return (long)
        (MOST_EFFORT
            / LongStream.of(starts(problem, steps))
                .mapToDouble(k -> effort * (double) (steps - k))
                .sum());
  }

  /** The steps in which a plan is made. */
  private static long[] starts(Problem problem, long steps) {
    LongStream events =
        problem.scenario().events().stream()
            .flatMapToLong(
                kind ->
                    IntStream.range(0, kind.size())
                        .mapToLong(kind::step)
                        .takeWhile(k -> k < steps));
    return LongStream.concat(LongStream.of(0), events).sorted().distinct().toArray();
  }

  /**
   * Runs a scenario without its noise and loss, sending once in {@code period} steps.
   *
   * @throws JobFailed under friction, if it would take more than seconds, or if no plan keeps the
   *     constraints
   */
  public static Tally run(Problem problem, long steps, int period) {
    if (problem.scenario().truth().hasFriction()) {
      throw new JobFailed("it cannot plan for friction");
    }
    if (quickRuns(problem, steps) == 0) {
      throw new JobFailed("it would take too long; try fewer --steps");
    }
    long[] starts = starts(problem, steps);
    Ideal ideal = new Ideal(problem, (int) steps, period);
    for (int i = 0; i < starts.length; i++) {
      ideal.takeEvents();
      ideal.runUntil(i + 1 < starts.length ? starts[i + 1] : steps);
    }
    return ideal.tally;
  }

  private void takeEvents() {
    while (setpoints.isDue(step.k)) {
      pricing.steerTo(setpoints.take());
    }
    while (pushes.isDue(step.k)) {
      state =
          Matrices.plus(state, Arrays.copyOf(Matrices.apply(states.fromModel(), pushes.take()), n));
    }
    while (loads.isDue(step.k)) {
      load = loads.take().clone();
    }
  }

  /**
   * The plan's own states are taken, since an unstable plant would magnify its inputs' rounding.
   */
  private void runUntil(long end) {
    if (problem.scenario().delayed()) {
      take(intended, next(state, intended));
    }
    if (step.k == steps) {
      return;
    }
    double[] steadyInput =
        IntStream.range(0, m).mapToDouble(q -> pricing.target(problem.states() + q)).toArray();
    double[] steadyState =
        IntStream.range(0, problem.states()).mapToDouble(pricing::target).toArray();
    double[] centre = states.matching(problem, steadyState, steadyInput);
    double[][] plan = plan(centre, steadyState, steadyInput);
    for (int t = 0; t < plan.length; t++) {
      double[] v = plan[t];
      intended =
          IntStream.range(0, m)
              .mapToDouble(q -> steadyInput[q] + v[n + q] + v[n + m + 1 + q])
              .toArray();
      if (step.k == end) {
        return;
      }
      take(
          intended,
          Matrices.plus(centre, Arrays.copyOf(plan[Math.min(t + 1, plan.length - 1)], n)));
    }
  }

  private void take(double[] input, double[] nextState) {
    step.transmit = !Arrays.equals(input, step.u);
    System.arraycopy(input, 0, step.u, 0, m);
    System.arraycopy(asModel(state), 0, step.x, 0, step.x.length);
    step.stageCost = pricing.stageCost(step.x, step.u);
    tally.accept(step);
    state = nextState;
    step.k++;
  }

  /**
   * The model's past inputs are left at the operating point, since no price or bound reads them.
   */
  private SimpleMatrix toModel() {
    return Matrices.padded(states.toModel(), problem.states(), n);
  }

  private double[] asModel(double[] x) {
    return Matrices.plus(problem.operatingPoint().x(), Matrices.apply(toModel(), x));
  }

  private double[] next(double[] x, double[] u) {
    double[] driven = Matrices.plus(Matrices.minus(u, problem.operatingPoint().u()), load);
    return Matrices.plus(Matrices.apply(truth.a(), x), Matrices.apply(truth.b(), driven));
  }

  /**
   * A stage is (x, w, 1, u − w). It counts from a true state near the target, and from the steady
   * input.
   */
  private double[][] plan(double[] centre, double[] steadyState, double[] steadyInput) {
    SimpleMatrix stage = SimpleMatrix.identity(n + 2 * m + 1);
    SimpleMatrix x = stage.rows(0, n);
    SimpleMatrix w = stage.rows(n, n + m);
    SimpleMatrix one = stage.getRow(n + m);
    SimpleMatrix change = stage.rows(n + m + 1, n + 2 * m + 1);
    SimpleMatrix u = w.plus(change);
    SimpleMatrix drift = new SimpleMatrix(Matrices.minus(next(centre, steadyInput), centre));
    SimpleMatrix dynamics =
        truth.a().mult(x).plus(truth.b().mult(u)).plus(drift.mult(one)).concatRows(u, one);
    SimpleMatrix error =
        toModel()
            .mult(x)
            .plus(new SimpleMatrix(Matrices.minus(asModel(centre), steadyState)).mult(one));
    SimpleMatrix priced = error.concatRows(u);
    IntStream.range(0, m)
        .filter(q -> pricing.lastAt(q) >= 0)
        .forEach(q -> priced.setRow(pricing.lastAt(q), w.getRow(q)));

    long sinceUpdate = step.k - (problem.scenario().delayed() ? 1 : 0);
    IntPredicate sends = t -> (sinceUpdate + t) % period == 0;
    Problem.Constraints limits = problem.constraints();
    List<StageQp.Row> rows =
        Stream.of(
                rows(limits.states(), error, steadyState, t -> t > 0),
                rows(limits.inputs(), u, steadyInput, sends),
                rows(limits.changes(), change, new double[m], sends))
            .flatMap(List::stream)
            .toList();
    double[] start =
        Stream.of(
                Matrices.minus(state, centre),
                Matrices.minus(step.u, steadyInput),
                new double[] {1})
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new StageQp(
            dynamics,
            Matrices.congruence(problem.cost().weight(), priced),
            rows,
            steps - (int) step.k,
            sends)
        .solve(start)
        .orElseThrow(
            () ->
                new JobFailed(
                    "from step " + step.k + " on, no plan was found that keeps the constraints"));
  }

  private static List<StageQp.Row> rows(
      List<HalfSpace> set, SimpleMatrix signal, double[] zero, IntPredicate holdsIn) {
    return set.stream()
        .map(
            side ->
                new StageQp.Row(
                    side.before(signal).unitNormal(),
                    -side.excess(zero) / side.bound() + SLACK,
                    holdsIn))
        .toList();
  }
}
