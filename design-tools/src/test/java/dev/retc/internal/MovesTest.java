package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.ControllerBuilder;
import dev.retc.core.Decision;
import dev.retc.core.Status;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class MovesTest {
  private double[] last;

  private Tally run(Problem problem, int steps) {
    Tally tally =
        Examples.rollout(problem, steps, step -> last = new State(0, 0, step.x, step.u).z());
    assertThat(tally.violations()).isZero();
    assertThat(tally.keepsBucket()).isTrue();
    return tally;
  }

  private Tally runCase(String name, int steps) {
    Tally tally = run(ProblemReader.read(Examples.resource("cases/move-" + name + ".toml")), steps);
    assertThat(tally.statuses()).containsOnlyKeys(StepStatus.OPTIMAL);
    assertThat(tally.laggingSteps()).isPositive();
    return tally;
  }

  @Test
  void coldHeaterStarts() {
    assertThat(runCase("cold-start", 300).cost()).isLessThan(7000);
  }

  @Test
  void flywheelSpinsUpFromRest() {
    assertThat(runCase("flywheel", 450).cost()).isLessThan(113_000);
    assertThat(last).containsExactly(new double[] {400, 9.412}, within(1e-3));
  }

  @Test
  void moveRidesItsSpeedLimit() {
    assertThat(runCase("speed-limit", 450).cost()).isLessThan(3320);
  }

  @Test
  void fastSampledPlantStartsAtAShortHorizon() {
    runCase("fast-sampling", 20_000);
    assertThat(Math.hypot(last[0], last[1])).isLessThan(1e-3);
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void anySequenceOfSetpointsBreaksNothingNeedsNoRecoveryAndArrives(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem = source.withSetpoints(source.withRealities(source.constrained(), seed), 100);
    problem = source.withOptions(problem);
    Design design = Design.of(problem);
    CompiledController compiled = design.compile();
    // As in a controller file of version 1, the terminal sets are then scaled, and there is no
    // tail.
    if (seed % 4 == 3) {
      List<HalfSpace> set = design.terminalSets().get(0);
      ControllerBuilder bare =
          compiled.toBuilder().terminalSet(0, HalfSpace.normals(set), HalfSpace.bounds(set));
      design.terminalEllipsoids().stream()
          .limit(1)
          .forEach(shape -> bare.terminalEllipsoid(0, shape.toArray2()));
      compiled = bare.build();
    }
    // Noise that is planned for and never comes can leave a swing of about its size.
    // So can a bucket weight in variant 2, where a small gain is not worth a token.
    boolean idles = problem.tuning().variant() == 2 && problem.tuning().bucketWeight() > 0;
    double near = problem.tuning().expectedNoise().isPresent() || idles ? 0.3 : 1e-4;
    double[] miss = {0};

    Tally tally =
        Simulator.runWhile(
            problem,
            Policy.rollout(problem, compiled),
            20_000,
            step ->
                miss[0] =
                    IntStream.range(0, step.y.length)
                        .mapToDouble(i -> Math.abs(step.y[i] - step.setpoint[i]))
                        .max()
                        .orElseThrow(),
            soFar -> soFar.steps() < 200 || miss[0] > near);

    assertThat(tally.statuses().keySet()).isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
    assertThat(tally.violations()).isZero();
    assertThat(tally.keepsBucket()).isTrue();
    assertThat(miss[0]).isLessThanOrEqualTo(near);
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void stablePlantWithOnlyInputLimitsStartsAnywhereAndArrives(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem =
        Examples.without(source.constrained(), "constraints.x", "constraints.Hx", "constraints.hx");
    SimpleMatrix a = problem.plant().a();
    double radius =
        a.eig().getEigenvalues().stream()
            .mapToDouble(Complex_F64::getMagnitude)
            .max()
            .orElseThrow();
    double[] far = source.state(problem).scaled(Math.pow(10, 1 + seed % 6)).x();
    run(
        problem.overridden(
            "plant.A=" + Arrays.deepToString(a.scale(0.95 / radius).toArray2()),
            "initial.x=" + Arrays.toString(far),
            "constraints.u_min=-1",
            "constraints.u_max=0.4",
            "controller.bucket_weight=0"),
        1000);
    assertThat(last).containsExactly(new double[last.length], within(1e-6));
  }

  @Test
  void setpointAMillionTurnsAwayIsHeadedForAtFullSpeedFromTheFirstStep() {
    Problem problem =
        ProblemReader.read(Examples.resource("cases/move-speed-limit.toml"))
            .overridden("scenario.setpoint=[{step=0, y=[6e6,0]}]");
    assertThat(run(problem, 100).lag())
        .hasValueSatisfying(lag -> assertThat(lag).contains("from step 0 to the end"));
    assertThat(last[0]).isBetween(1.85, 2.0);
  }

  @Test
  void moveArrivesWithNoTimeToSearch() {
    Problem problem = ProblemReader.read(Examples.resource("moves/mass.toml"));
    Policy rollout = Policy.rollout(problem, Design.of(problem).compile());
    Policy hurried =
        new Policy(
            rollout.compiled(),
            (controller, measurement, step, update) -> {
              controller.setTimeLimit(0);
              rollout.rule().decide(controller, measurement, step, update);
              last = step.x;
            });
    assertThat(Simulator.run(problem, hurried, 400).statuses())
        .containsOnlyKeys(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
    assertThat(last).containsExactly(new double[2], within(1e-6));
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void whereThePapersProblemHasAPlanThatIsTheDecision(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem = source.withSetpoints(Examples.without(source.constrained(), "initial.x"), 40);
    Policy rollout = Policy.rollout(problem, Design.of(problem).compile());
    Policy checked =
        new Policy(
            rollout.compiled(),
            (controller, measurement, step, update) -> {
              Decision exact = controller.solve(step.k, step.tokens, step.x, step.u);
              boolean hasPlan = exact.status().hasPlan();
              double cost = exact.cost();
              Decision decision = controller.prepare(measurement);
              if (hasPlan) {
                assertThat(controller.isLagging()).isFalse();
                assertThat(decision.cost()).isCloseTo(cost, within(1e-7 * cost + 1e-20));
              }
              rollout.rule().decide(controller, measurement, step, update);
            });
    assertThat(Simulator.run(problem, checked, 60).violations()).isZero();
  }

  @Test
  void designsThatAreBuiltOnFromAnotherKeepTheirLimits() {
    Problem problem = ProblemReader.read(Examples.resource("moves/crane.toml"));
    CompiledController other = Design.of(problem).compile().toBuilder().variant(2).build();
    Tally tally = Simulator.run(problem, Policy.rollout(problem, other), 300);
    assertThat(tally.statuses()).containsOnlyKeys(StepStatus.OPTIMAL);
    assertThat(tally.violations()).isZero();
  }

  @Test
  void solveAnswersForTheSetpointItselfAndLeavesAMoveAsItWas() {
    Controller controller =
        Design.of(ProblemReader.read(Examples.resource("cases/move-speed-limit.toml")))
            .compile()
            .newController();
    controller.step(new double[2]);
    controller.setSetpoint(new double[] {50, 0});
    controller.step(new double[2]);
    double steered = controller.steeredOutput(0);

    assertThat(controller.solve(0, 9, new double[2], new double[1]).status())
        .isEqualTo(Status.INFEASIBLE);
    assertThat(controller.solveOrRecover(0, 9, new double[2], new double[1]).status())
        .isEqualTo(Status.RELAXED);

    assertThat(controller.isLagging()).isTrue();
    assertThat(controller.steeredOutput(0)).isEqualTo(steered).isBetween(0.01, 10.0);
    assertThat(controller.targetOutput(0)).isCloseTo(50, within(1e-9));
  }
}
