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
import dev.retc.internal.problem.State;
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
 * constraints and the loop's delay, but has no bucket, horizon, terminal set, observer or rounding.
 * With rollout it shares only the prices of the steps, so it shows a fault that all the rivals
 * have.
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
  private final Pricing pricing;
  private final Timeline setpoints;
  private final Timeline pushes;
  private final Timeline loads;
  private final Tally tally;
  private final int n;
  private final int m;

  /** The coming step, with its state and the input that is held until then. */
  private final Step step;

  private double[] load;

  /** What the last plan has for the coming step's input. Under a delay it is already on its way. */
  private double[] intended;

  private Ideal(Problem problem, int steps, int period) {
    this.problem = problem;
    this.steps = steps;
    this.period = period;
    Scenario scenario = problem.scenario();
    truth = Sampled.of(scenario.truth(), problem.pastInputs());
    intended = problem.initial().w();
    pricing =
        new Pricing(problem, Compilation.observerOnly(problem, Periodic.best(problem)), intended);
    setpoints = new Timeline(scenario.setpoints());
    pushes = new Timeline(scenario.pushes());
    loads = new Timeline(scenario.loads());
    tally = new Tally(problem, intended);
    n = problem.states();
    m = problem.inputs();
    step = new Step(problem);
    System.arraycopy(problem.initial().x(), 0, step.x, 0, n);
    System.arraycopy(intended, 0, step.u, 0, m);
    load = new double[m];
  }

  /** Returns how many runs of this scenario take only a few seconds together. */
  public static long quickRuns(Problem problem, long steps) {
    Problem.Constraints limits = problem.constraints();
    double effort =
        StageQp.effort(
            problem.states() + 2 * problem.inputs() + 1,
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
   * @throws JobFailed if that would take more than seconds, or if no plan keeps the constraints
   */
  public static Tally run(Problem problem, long steps, int period) {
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
      double[] push = pushes.take();
      Arrays.setAll(step.x, i -> step.x[i] + (i < push.length ? push[i] : 0));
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
      take(intended, next(step.x, intended));
    }
    if (step.k == steps) {
      return;
    }
    double[] target = IntStream.range(0, n + m).mapToDouble(pricing::target).toArray();
    double[][] plan = plan(target);
    for (int t = 0; t < plan.length; t++) {
      double[] v = plan[t];
      intended =
          IntStream.range(n, n + m).mapToDouble(i -> target[i] + v[i] + v[i + m + 1]).toArray();
      if (step.k == end) {
        return;
      }
      take(
          intended,
          Matrices.plus(
              Arrays.copyOf(target, n), Arrays.copyOf(plan[Math.min(t + 1, plan.length - 1)], n)));
    }
  }

  private void take(double[] input, double[] nextState) {
    step.transmit = !Arrays.equals(input, step.u);
    System.arraycopy(input, 0, step.u, 0, m);
    step.stageCost = pricing.stageCost(step.x, step.u);
    tally.accept(step);
    System.arraycopy(nextState, 0, step.x, 0, n);
    step.k++;
  }

  private double[] next(double[] x, double[] u) {
    return Arrays.copyOf(
        truth.next(new State(0, 0, x, Matrices.plus(u, load)).z(), problem.operatingPoint()), n);
  }

  /** A stage is (x, w, 1, u − w), where x and the held input w count from the target. */
  private double[][] plan(double[] target) {
    SimpleMatrix stage = SimpleMatrix.identity(n + 2 * m + 1);
    SimpleMatrix x = stage.rows(0, n);
    SimpleMatrix w = stage.rows(n, n + m);
    SimpleMatrix one = stage.getRow(n + m);
    SimpleMatrix change = stage.rows(n + m + 1, n + 2 * m + 1);
    SimpleMatrix u = w.plus(change);
    double[] steadyState = Arrays.copyOf(target, n);
    double[] steadyInput = Arrays.copyOfRange(target, n, n + m);
    SimpleMatrix drift =
        new SimpleMatrix(Matrices.minus(next(steadyState, steadyInput), steadyState));
    SimpleMatrix dynamics =
        truth.a().mult(x).plus(truth.b().mult(u)).plus(drift.mult(one)).concatRows(u, one);
    SimpleMatrix priced = x.concatRows(u);
    IntStream.range(0, m)
        .filter(q -> pricing.lastAt(q) >= 0)
        .forEach(q -> priced.setRow(pricing.lastAt(q), w.getRow(q)));

    long sinceUpdate = step.k - (problem.scenario().delayed() ? 1 : 0);
    IntPredicate sends = t -> (sinceUpdate + t) % period == 0;
    Problem.Constraints limits = problem.constraints();
    List<StageQp.Row> rows =
        Stream.of(
                rows(limits.states(), x, steadyState, t -> t > 0),
                rows(limits.inputs(), u, steadyInput, sends),
                rows(limits.changes(), change, new double[m], sends))
            .flatMap(List::stream)
            .toList();
    double[] start =
        Arrays.copyOf(Matrices.minus(new State(0, 0, step.x, step.u).z(), target), n + m + 1);
    start[n + m] = 1;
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
