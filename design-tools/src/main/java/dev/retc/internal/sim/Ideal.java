package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.math.StageQp;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * What the best controller could do. It sees no event coming, except with a preview all setpoints
 * and disturbances. At the start and at each other event it makes one plan over the rest of the
 * run, knowing the true plant, state and load. It keeps the constraints and the loop's delay, but
 * has no bucket, horizon, terminal set, observer or dead zone. With rollout it shares only the
 * prices of the steps, so it shows a fault that all the rivals have.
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
  private final CompiledController targets;
  private final Pricing pricing;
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

  /** The inputs that are on their way under a delay, from the coming step's on. */
  private List<double[]> underWay;

  private Ideal(Problem problem, int steps, int period) {
    this.problem = problem;
    this.steps = steps;
    this.period = period;
    Scenario scenario = problem.scenario();
    states = TrueStates.of(problem);
    truth = Sampled.of(scenario.truth().linear(), states.past());
    state = states.start(problem, states.past());
    double[] start = problem.initial().w();
    underWay = Collections.nCopies(scenario.delay(), start);
    targets = Compilation.observerOnly(problem, Periodic.best(problem));
    pricing = new Pricing(problem, targets, start);
    pushes = new Timeline(scenario.pushes());
    loads = new Timeline(scenario.loads());
    tally = new Tally(problem, start);
    n = state.length;
    m = problem.inputs();
    step = new Step(problem);

    System.arraycopy(start, 0, step.u, 0, m);
    load = new double[m];
  }

  /** Returns how many runs of this scenario take only a few seconds together. */
  public static long quickRuns(Problem problem, long steps) {

    Problem.Constraints limits = problem.constraints();
    double effort =
        StageQp.effort(
            TrueStates.of(problem).toModel().getNumCols() + 2 * problem.inputs() + 1,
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
        problem.scenario().surprises(problem.tuning().preview()).stream()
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
    pricing.reach(step.k);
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
    List<double[]> inputs = new ArrayList<>(underWay);
    List<double[]> path = new ArrayList<>(List.of(state));
    Pricing ahead = lookAhead();
    for (double[] input : underWay) {
      ahead.reach(problem.tuning().preview() ? step.k + path.size() - 1 : step.k);
      path.add(next(path.get(path.size() - 1), input, ahead.disturbance));
    }
    if (step.k + underWay.size() < steps) {
      double[] steadyInput =
          IntStream.range(0, m).mapToDouble(q -> pricing.target(problem.states() + q)).toArray();
      double[] steadyState =
          IntStream.range(0, problem.states()).mapToDouble(pricing::target).toArray();
      double[] centre = states.matching(problem, states.past(), steadyState, steadyInput);
      double[] held = inputs.isEmpty() ? step.u : inputs.get(inputs.size() - 1);
      for (double[] v :
          plan(path.remove(path.size() - 1), held, centre, steadyState, steadyInput)) {
        inputs.add(
            IntStream.range(0, m)
                .mapToDouble(q -> steadyInput[q] + v[n + q] + v[n + m + 1 + q])
                .toArray());
        path.add(Matrices.plus(centre, Arrays.copyOf(v, n)));
      }
    }
    int taken = (int) (end - step.k);
    for (int t = 0; t < taken; t++) {
      take(inputs.get(t), path.get(Math.min(t + 1, path.size() - 1)));
    }
    underWay = inputs.subList(taken, Math.min(inputs.size(), taken + underWay.size()));
  }

  /** With a preview, a pricing that may run ahead of the present step. */
  private Pricing lookAhead() {
    return problem.tuning().preview() ? new Pricing(problem, targets, step.u) : pricing;
  }

  private void take(double[] input, double[] nextState) {
    pricing.reach(step.k);
    step.transmit = !Arrays.equals(input, step.u);
    System.arraycopy(input, 0, step.u, 0, m);
    System.arraycopy(asModel(state), 0, step.x, 0, step.x.length);
    step.stageCost = pricing.stageCost(step.x, step.u);
    tally.accept(step);
    state = nextState;
    step.k++;
  }

  private double[] asModel(double[] x) {
    return Matrices.plus(problem.operatingPoint().x(), Matrices.apply(states.toModel(), x));
  }

  private double[] next(double[] x, double[] u, double[] d) {
    double[] driven = Matrices.plus(Matrices.minus(u, problem.operatingPoint().u()), load);
    double[] free = Matrices.plus(Matrices.apply(truth.a(), x), Matrices.apply(truth.b(), driven));
    return Matrices.plus(
        free, Matrices.apply(truth.bd(), Matrices.minus(d, problem.operatingPoint().d())));
  }

  /**
   * A stage is (x, w, 1, u − w). It counts from a true state near the target, and from the steady
   * input.
   */
  private double[][] plan(
      double[] first, double[] held, double[] centre, double[] steadyState, double[] steadyInput) {
    SimpleMatrix stage = SimpleMatrix.identity(n + 2 * m + 1);
    SimpleMatrix x = stage.rows(0, n);
    SimpleMatrix w = stage.rows(n, n + m);
    SimpleMatrix one = stage.getRow(n + m);
    SimpleMatrix change = stage.rows(n + m + 1, n + 2 * m + 1);
    SimpleMatrix u = w.plus(change);
    SimpleMatrix dynamics = truth.a().mult(x).plus(truth.b().mult(u)).concatRows(u, one);
    SimpleMatrix error =
        states
            .toModel()
            .mult(x)
            .plus(new SimpleMatrix(Matrices.minus(asModel(centre), steadyState)).mult(one));
    SimpleMatrix priced = error.concatRows(u);

    IntPredicate sends = t -> (step.k + t) % period == 0;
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
                Matrices.minus(first, centre), Matrices.minus(held, steadyInput), new double[] {1})
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new StageQp(
            dynamics,
            Matrices.congruence(problem.cost().onLevels(), priced)
                .plus(Matrices.congruence(problem.cost().onChanges(), change)),
            rows,
            stages(priced, centre, steadyInput),
            sends)
        .solve(start)
        .orElseThrow(
            () ->
                new JobFailed(
                    "from step "
                        + (step.k + underWay.size())
                        + " on, no plan was found that keeps the constraints"));
  }

  /** With a preview the target and the disturbances move on; else they stay as they are now. */
  private List<StageQp.Stage> stages(SimpleMatrix priced, double[] centre, double[] steadyInput) {
    SimpleMatrix ofTarget = priced.transpose().mult(problem.cost().onLevels());
    if (!problem.tuning().preview()) {
      return Collections.nCopies(
          steps - (int) step.k - underWay.size(), stage(pricing, ofTarget, centre, steadyInput));
    }
    Pricing ahead = lookAhead();
    List<StageQp.Stage> stages = new ArrayList<>();
    for (long k = step.k + underWay.size(); k < steps; k++) {
      ahead.reach(k);
      stages.add(stage(ahead, ofTarget, centre, steadyInput));
    }
    return stages;
  }

  private StageQp.Stage stage(
      Pricing then, SimpleMatrix ofTarget, double[] centre, double[] steadyInput) {
    double[] back = new double[ofTarget.getNumCols()];
    Arrays.setAll(back, i -> pricing.target(i) - then.target(i));
    double[] drift = Matrices.minus(next(centre, steadyInput, then.disturbance), centre);
    return new StageQp.Stage(Matrices.apply(ofTarget, back), Arrays.copyOf(drift, n + m + 1));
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
