package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.core.Decision;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.design.Tightening;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.sim.Tracking;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class BoundedErrorsTest {
  private static final int STEPS = 250;

  private static Problem doubleIntegrator(String... overrides) {
    return ProblemReader.read(Examples.resource("cases/bounded-disturbance.toml"))
        .overridden(overrides);
  }

  /** How the errors are chosen among the corners of their bounds. */
  private enum Errors {
    RANDOM,
    CONSTANT,
    TOWARDS_THE_NEAREST_BOUND
  }

  /** Runs a problem's controller under errors that need not be its own. */
  private static Tally run(
      Problem problem,
      CompiledController compiled,
      Problem.ErrorBounds bounds,
      Errors errors,
      int seed) {
    Random random = new Random(seed);
    SimpleMatrix held = Sampled.of(problem).held();
    SimpleMatrix c = problem.plant().outputMap();

    Tracking tracking =
        new Tracking(problem, compiled, problem.initial().w(), problem.scenario().delay());
    Tally tally = new Tally(problem, problem.initial().w());
    Step step = new Step(problem);
    double[] x = problem.initial().x();
    Deque<double[]> underWay =
        new ArrayDeque<>(Collections.nCopies(problem.scenario().delay(), problem.initial().w()));
    double[] push = random.doubles(x.length, -1, 1).toArray();
    for (step.k = 0; step.k < STEPS; step.k++) {
      tracking.reach(step.k);
      // The sensors hide what the disturbance does.
      double[] lie =
          errors == Errors.RANDOM
              ? random.doubles(c.getNumRows(), -1, 1).toArray()
              : Matrices.apply(c.negative(), push);
      step.tokens = tracking.controller.tokens();
      Decision decision =
          tracking.controller.step(toCorner(Matrices.apply(c, x), bounds.sensorError(), lie));
      double[] update = IntStream.range(0, step.u.length).mapToDouble(decision::input).toArray();
      underWay.add(update);
      System.arraycopy(x, 0, step.x, 0, x.length);
      System.arraycopy(underWay.remove(), 0, step.u, 0, update.length);
      step.transmit = decision.transmit();
      step.status = StepStatus.of(decision.status());
      tracking.complete(step);
      tally.accept(step);

      double[] next = Arrays.copyOf(Matrices.apply(held, new State(0, 0, x, step.u).z()), x.length);
      if (errors == Errors.RANDOM) {
        push = random.doubles(x.length, -1, 1).toArray();
      } else if (errors == Errors.TOWARDS_THE_NEAREST_BOUND) {
        push = towardsTheNearestBound(problem, held, next);
      }
      x = toCorner(next, bounds.disturbance(), push);
    }
    return tally;
  }

  /** The entries that the bound does not see get the sign that drives it one step later. */
  private static double[] towardsTheNearestBound(Problem problem, SimpleMatrix held, double[] x) {
    return problem.constraints().states().stream()
        .max(Comparator.comparingDouble(row -> Matrices.dot(row.unitNormal(), x)))
        .map(
            row ->
                row.before(
                        held.extractMatrix(0, x.length, 0, x.length)
                            .scale(1e-3)
                            .plus(SimpleMatrix.identity(x.length)))
                    .normal())
        .orElse(x);
  }

  private static double[] toCorner(double[] v, double[] bounds, double[] direction) {
    return IntStream.range(0, v.length)
        .mapToDouble(i -> v[i] + Math.copySign(bounds[i], direction[i]))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4})
  void boundsHoldUnderALongDelay(int delay) {
    assertHolds(
        doubleIntegrator("scenario.delay=" + delay, "controller.disturbance_max=[0.0005, 0.002]"),
        delay);
  }

  private static void assertHolds(Problem problem, int seed) {
    CompiledController compiled = Design.of(problem).compile();
    for (Errors errors : Errors.values()) {
      Tally tally =
          run(problem, compiled, problem.tuning().errorBounds().orElseThrow(), errors, seed);
      assertThat(tally.statuses().keySet())
          .as("%s", errors)
          .isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
      assertThat(tally.breaches()).as("%s", errors).isEmpty();
      assertThat(tally.keepsBucket()).isTrue();
    }
  }

  /** A random problem with setpoints, and errors that take most of the room that its design has. */
  private static Problem nearItsLimit(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem = source.withSetpoints(source.withRealities(source.constrained(), seed), STEPS);
    problem =
        seed % 5 == 0 ? problem.overridden("controller.work_limit=" + (1 << seed % 12)) : problem;
    problem = seed % 6 == 1 ? problem.overridden("controller.bucket_weight=1e-4") : problem;
    double[] sizes = {1e-12, seed % 4 == 0 ? 0 : 1e-12};
    double taken =
        Design.of(bounded(problem, sizes)).tightening().orElseThrow().losses().stream()
            .mapToDouble(Tightening.Loss::share)
            .max()
            .orElseThrow();
    double share = 0.2 + 0.75 * source.random.nextDouble();
    return bounded(problem, Arrays.stream(sizes).map(size -> size * share / taken).toArray());
  }

  private static Problem bounded(Problem problem, double[] sizes) {
    return problem.overridden(
        "controller.disturbance_max=" + sizes[0], "controller.sensor_error_max=" + sizes[1]);
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void errorsWithinTheirBoundsBreakNothingAndNeedNoRecovery(int seed) {
    assertHolds(nearItsLimit(seed), seed);
  }

  @Test
  void mostOfTheSameRunsBreakAConstraintWithoutTheKeys() {
    IntStream broken =
        IntStream.range(0, 30)
            .filter(
                seed -> {
                  Problem bounded = nearItsLimit(seed);
                  Problem bare = bounded.withoutErrorBounds();
                  return run(
                              bare,
                              Design.of(bare).compile(),
                              bounded.tuning().errorBounds().orElseThrow(),
                              Errors.TOWARDS_THE_NEAREST_BOUND,
                              seed)
                          .violations()
                      > 0;
                });
    assertThat(broken.count()).isGreaterThanOrEqualTo(10);
  }

  @Test
  void doubleIntegratorRidesItsBoundsAndCanTakeFourTimesItsDisturbance() {
    IntStream.range(0, 8).forEach(seed -> assertHolds(doubleIntegrator(), seed));
    assertThat(Design.of(doubleIntegrator()).tightening().orElseThrow().largestFactor())
        .isBetween(4.0, 5.8);
    assertHolds(doubleIntegrator("controller.disturbance_max=[0.08,0.2]"), 0);
  }

  @Test
  void refusalGivesAFigureThatIsThenAccepted() {
    assertThatThrownBy(
            () -> Design.of(doubleIntegrator("controller.disturbance_max=[0.2,0.5]")).compile())
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            "[0.084, 0.21]", "constraints.x_min (entry 2) gives way", "controller.keep_alive = 3");
    assertHolds(doubleIntegrator("controller.disturbance_max=[0.084,0.21]", "initial.x=[0,0]"), 0);
  }

  @Test
  void startThatOnlyTheErrorsRuleOutSaysSo() {
    assertThatThrownBy(() -> Examples.rollout(doubleIntegrator("initial.x=[7.95,1.2]"), 1))
        .isInstanceOf(JobFailed.class)
        .hasMessageContaining("The bounds on errors are the cause");
  }

  @Test
  void periodicMpcKeepsToItsPeriodWithTokensToSpare() {
    Problem problem = doubleIntegrator("controller.periodic=true", "controller.variant=1");
    int period = problem.basePeriod();
    Problem periodic =
        problem.overridden(
            "controller.horizon=" + 3 * period, "bucket.size=" + 4 * problem.bucket().cost());
    List<Long> sends = new ArrayList<>();
    Examples.rollout(
        periodic,
        60,
        step -> {
          if (step.transmit) {
            sends.add(step.k);
          }
        });
    assertThat(sends).isNotEmpty().allMatch(k -> k % period == 0);
  }

  @Test
  void setpointThatAMarginCutsOffIsWarnedOfAndPaidFor() {
    Problem plain =
        Examples.problem(
            "heater", "observer.offset_free=false", "scenario.setpoint=[{step=0, y=[60.5]}]");
    Problem careful =
        plain.overridden("controller.disturbance_max=0.02", "controller.keep_alive=4");
    assertThat(Setpoints.warnings(plain)).isEmpty();
    assertThat(Setpoints.warnings(careful, Design.of(careful).compile()))
        .singleElement()
        .asString()
        .contains("margins for errors");
    double[] last = new double[2];
    Examples.rollout(
        careful,
        1500,
        step -> {
          last[0] = step.y[0];
          last[1] = step.stageCost;
        });
    assertThat(last[0]).isLessThan(60.4);
    assertThat(last[1]).isCloseTo(Math.pow(60.5 - last[0], 2), within(1e-4));
  }
}
