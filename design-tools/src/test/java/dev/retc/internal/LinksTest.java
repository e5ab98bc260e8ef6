package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.Trace.Row;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Ideal;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.sim.World;
import dev.retc.internal.study.Rivals;
import dev.retc.internal.study.Trial;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Links that lose updates, delay them, or charge for each. */
@Tag("slow")
class LinksTest {
  private static final int LONG_RUN = 200_000;

  private static Problem plant(String name, String... overrides) {
    return ProblemReader.read(Examples.resource("noise/" + name + ".toml")).overridden(overrides);
  }

  /** The shares are those of an independent implementation, plus 0.03 or, if unstable, 0.08. */
  @ParameterizedTest
  @CsvSource({
    "scalar, 0.1, 0.62", "scalar, 0.2, 0.56",
    "motor, 0.1, 0.60", "motor, 0.2, 0.53",
    "reactor, 0.1, 0.60", "reactor, 0.2, 0.40",
    "cart, 0.1, 0.85", "cart, 0.2, 0.74",
    "two-mass, 0.1, 0.52", "two-mass, 0.2, 0.46"
  })
  void expectingLossBeatsTheRivalsThatExpectItToo(String name, double loss, double share) {
    Problem problem = plant(name, "scenario.loss=" + loss, "controller.expected_loss=auto");
    Baselines baselines = new Baselines(problem);
    double periodic = Simulator.run(problem, baselines.periodic(), LONG_RUN).cost();
    double gate = Rivals.bestGate(problem, baselines, new Trial(10_000, 1));
    double gated = Simulator.run(problem, baselines.gated(gate), LONG_RUN).cost();
    double cost = Examples.rollout(problem, LONG_RUN).cost();
    // The figures that docs/links.md quotes.
    System.out.printf(
        "%s, loss %s: gated %.3f, rollout %.3f%n", name, loss, gated / periodic, cost / periodic);
    assertThat(cost).isLessThan(share * periodic).isLessThan(gated);
  }

  /** The recursion is iterated as it is stated, on either side of the limit. */
  @ParameterizedTest
  @ValueSource(strings = {"scalar", "cart", "reactor", "aircraft"})
  void mostLossIsWhereThePeriodicCostStopsConverging(String name) {
    Problem problem = plant(name);
    double most = Periodic.best(problem).mostLoss();
    SimpleMatrix below = iterated(problem, 0.9 * most, 1500);
    assertThat(
            Periodic.best(problem.overridden("controller.expected_loss=" + 0.9 * most))
                .costs()
                .get(0)
                .trace())
        .isCloseTo(below.trace(), withinPercentage(1e-3));
    assertThat(iterated(problem, 1.02 * most, 800).trace()).isGreaterThan(1e4 * below.trace());
    assertThatThrownBy(
            () -> Design.of(problem.overridden("controller.expected_loss=" + 1.01 * most)))
        .hasMessageContaining("below " + Numbers.brief(Numbers.roundedDown(most, 3)));
  }

  private static SimpleMatrix iterated(Problem problem, double loss, int periods) {
    SimpleMatrix held = Sampled.of(problem).held();
    int n = problem.states();
    int size = held.getNumRows();
    SimpleMatrix s = held.createLike();
    for (int t = 1; t <= periods * problem.basePeriod() && s.trace() < 1e30; t++) {
      s = problem.cost().weight().plus(Matrices.congruence(s, held));
      SimpleMatrix cross = s.rows(n, size);
      if (t % problem.basePeriod() == 0) {
        s = s.plus(loss - 1, cross.transpose().mult(cross.cols(n, size).solve(cross)));
      }
    }
    return s;
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void expectedLossAndAPriceCostNoFeasibility(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem plain = source.withSetpoints(source.withRealities(source.constrained(), seed), 30);
    double loss = Math.min(0.3, Periodic.best(plain).mostLoss() / 3);
    Problem problem =
        source
            .withOptions(plain)
            .overridden(
                "controller.expected_loss=" + (seed % 3 > 0 ? loss : 0),
                "controller.send_cost=" + (seed % 3 < 2 ? 1e-3 : 0));
    Tally tally = Examples.rollout(problem, 100);
    assertThat(tally.breaches()).isEmpty();
    assertThat(tally.keepsBucket()).isTrue();
    assertThat(tally.statuses().keySet()).isSubsetOf(StepStatus.OPTIMAL, StepStatus.FEASIBLE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"crane", "stage", "along-a-bound", "rate-limit"})
  void movesArriveThoughLossIsExpected(String name) {
    Problem problem = ProblemReader.read(Examples.resource("moves/" + name + ".toml"));
    Tally wary = Examples.rollout(problem.overridden("controller.expected_loss=0.2"), 600);
    assertThat(wary.breaches()).isEmpty();
    assertThat(wary.cost()).isLessThan(1.15 * Examples.rollout(problem, 600).cost());
  }

  /** Two prices lie on either side of half the bucket's rate, and the cost is read between them. */
  @ParameterizedTest
  @CsvSource({"scalar, 22, 40, 1.25", "motor, 2, 3, 1.12", "cart, 1800, 3200, 1.07"})
  void halfTheUpdatesCostLittleMoreThanPeriodicControl(
      String name, double low, double high, double most) {
    int steps = 50_000;
    Problem problem = plant(name);
    double periodic = Simulator.run(problem, new Baselines(problem).periodic(), steps).cost();
    Tally more = Examples.rollout(problem.with(Keys.SEND_COST.is(low)), steps);
    Tally fewer = Examples.rollout(problem.with(Keys.SEND_COST.is(high)), steps);
    double along =
        (more.transmissions() - steps / 6.0)
            / (double) (more.transmissions() - fewer.transmissions());
    double share = (more.cost() + along * (fewer.cost() - more.cost())) / periodic;
    System.out.printf("%s at half the rate: %.3f%n", name, share);
    assertThat(along).isBetween(0.0, 1.0);
    assertThat(share).isLessThan(most);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 16})
  void delayOnlyPostponesTheResponse(int delay) {
    Problem heater =
        Examples.without(Examples.problem("heater"), "hardware.", "controller.expected_noise")
            .overridden("operating_point.u=10", "operating_point.y=28");
    List<Row> prompt = Trace.of(heater, 80);
    List<Row> late = Trace.of(heater.overridden("scenario.delay=" + delay), 80 + delay);
    for (int k = 0; k < 80; k++) {
      assertThat(late.get(k + delay).u()).containsExactly(prompt.get(k).u(), within(1e-6));
    }
    Problem rival = heater.overridden("constraints.u_min=-1e4", "constraints.u_max=1e4");
    ToDoubleFunction<Problem> gated =
        problem -> Simulator.run(problem, new Baselines(problem).gated(1e-9), 300).cost();
    ToDoubleFunction<Problem> ideal = problem -> Ideal.run(problem, 300, 1).cost();
    for (ToDoubleFunction<Problem> cost : List.of(gated, ideal)) {
      // Each further step of waiting costs (60 − 28)².
      assertThat(
              cost.applyAsDouble(rival.overridden("scenario.delay=" + delay))
                  - cost.applyAsDouble(rival))
          .isCloseTo(1024.0 * delay, withinPercentage(0.01));
    }
  }

  @Test
  void predictionIsCorrectedOnceASampleShowsALostUpdate() {
    Problem problem = plant("scalar", "bucket.cost=1", "cost.R=1e-9", "controller.horizon=2");
    Controller controller = Design.of(problem).compile().newController();
    assertThat(controller.setDelay(17)).isFalse();
    assertThat(controller.setDelay(3)).isTrue();
    // x⁺ = 1.1x + u, and each update brings the state to 0 if all before it have arrived.
    double x = 1;
    double held = 0;
    double[] updates = new double[12];
    boolean[] sent = new boolean[12];
    for (int k = 0; k < 12; k++) {
      held = k > 3 && sent[k - 3] ? updates[k - 3] : held;
      controller.setHeldInput(new double[] {held});
      Decision decision = controller.step(new double[] {x});
      sent[k] = decision.transmit();
      updates[k] = decision.input(0);
      x = 1.1 * x + held;
      // The first update, for step 3, is lost. Sample 3 shows that, and its answer acts in step 6.
      assertThat(Math.abs(x) < 1e-6).as("step %d", k).isEqualTo(k >= 6);
    }
  }

  @Test
  void burstsHaveTheirLengthAndTheirShare() {
    World world =
        new World(
            plant(
                "scalar",
                "plant.A=0",
                "scenario.loss=0.1",
                "scenario.sample_loss=0.2",
                "scenario.loss_burst=4"));
    double lost = 0;
    double outages = 0;
    double samples = 0;
    for (int k = 0; k < LONG_RUN; k++) {
      boolean before = world.losesUpdate();
      world.advance(new double[1]);
      lost += world.losesUpdate() ? 1 : 0;
      outages += world.losesUpdate() && !before ? 1 : 0;
      samples += world.losesSample() ? 1 : 0;
    }
    assertThat(new double[] {10 * lost / LONG_RUN, 5 * samples / LONG_RUN, lost / outages / 4})
        .containsExactly(new double[] {1, 1, 1}, within(0.05));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "controller.expected_loss=20 | write 0.1 for 10 %",
        "controller.expected_loss=atuo | write \"auto\" or numbers",
        "controller.expected_loss=auto scenario.loss=1 | plans for 0.9 at most",
        "controller.send_cost=-1 | 0 or more",
        "scenario.loss_burst=3 | has no effect by itself",
        "scenario.loss_burst=1 scenario.loss=0.8 | too short for so much loss",
        "hardware.delay=17 | from 0 to 16",
        "hardware.delay=2 hardware.mode=immediate | contradicts hardware.mode"
      })
  void refusesWithTheCause(String overrides, String cause) {
    assertThatThrownBy(() -> plant("motor", overrides.split(" "))).hasMessageContaining(cause);
  }
}
