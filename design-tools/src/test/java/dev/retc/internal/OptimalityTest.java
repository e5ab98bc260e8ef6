package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.Recovery;
import dev.retc.core.Status;
import dev.retc.core.TreeOnly;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Matrices;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class OptimalityTest {
  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void coldDecisionsMatchBruteForceOnBothSidesOfTheEdge(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem = seed % 5 == 0 ? source.unconstrained() : source.constrained();
    String keepAlive = "controller.keep_alive=" + (problem.basePeriod() + seed % 3);
    Design design = Design.of(seed % 4 == 0 ? problem.with(keepAlive) : problem);
    CompiledController compiled = design.compile();
    Controller table = compiled.newController();
    Controller tree = TreeOnly.controller(compiled);
    for (double share : new double[] {0.01, 0.5, 0.8, 0.95, 0.999, 1.001, 1.1}) {
      State state = RandomProblem.atEdge(source.state(design.problem()), table, share);
      double optimum = new BruteForce(design).optimum(state);
      check(state.solveWith(table), optimum);
      check(state.solveWith(tree), optimum);
    }
  }

  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void warmDecisionsMatchBruteForceUnderDisturbances(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem = source.constrained();
    Design design = Design.of(problem);
    CompiledController compiled = design.compile();
    Controller loop = seed % 2 == 0 ? compiled.newController() : TreeOnly.controller(compiled);
    State state = RandomProblem.atEdge(source.state(problem), loop, 0.9);
    loop.setRecovery(Recovery.NEVER);
    loop.reset(state.k(), state.tokens(), state.w());
    for (int i = 0; i < 8; i++) {
      Decision decision = loop.step(state.x());
      check(decision, new BruteForce(design).optimum(state));
      double[] u = IntStream.range(0, problem.inputs()).mapToDouble(decision::input).toArray();
      double[] z = Matrices.apply(design.plant().held(), new State(0, 0, state.x(), u).z());
      double[] x =
          Arrays.stream(z, 0, problem.states())
              .map(v -> v * (1 + 0.1 * source.random.nextGaussian()))
              .toArray();
      state = new State(loop.stepNumber(), loop.tokens(), x, u);
    }
  }

  /** Without brute force there is time for far more states. */
  @ParameterizedTest
  @MethodSource(RandomProblem.SEEDS)
  void tableAndTreeAgreeNearTheEdge(int seed) {
    RandomProblem source = new RandomProblem(seed);
    Problem problem = source.constrained();
    problem = problem.with("controller.horizon=" + (problem.tuning().horizon() + seed % 5));
    CompiledController compiled = Design.of(problem).compile();
    Controller table = compiled.newController();
    Controller tree = TreeOnly.controller(compiled);
    for (int ray = 0; ray < 40; ray++) {
      State edge = RandomProblem.atEdge(source.state(problem), table, 1);
      for (double share = 0.32; share < 1.1; share += 0.05) {
        check(edge.scaled(share).solveWith(table), edge.scaled(share).solveWith(tree).cost());
      }
    }
  }

  /** Brute force cannot reach these horizons, but the two searches share no bound. */
  @ParameterizedTest
  @CsvSource({"two-mass-spring-constrained,16", "rotary-pendulum,15", "aircraft,13", "servo,14"})
  void tableAndTreeAgreeAtLongHorizons(String name, int horizon) {
    CompiledController compiled =
        Design.of(Examples.problem(name, "controller.horizon=" + horizon)).compile();
    List<Controller> both = List.of(compiled.newController(), TreeOnly.controller(compiled));
    for (State state : Examples.states(name)) {
      check(state.solveWith(both.get(0)), state.solveWith(both.get(1)).cost());
    }
  }

  private static void check(Decision decision, double optimum) {
    assertThat(decision.status())
        .as("optimum %s, found %s", optimum, decision.cost())
        .isEqualTo(Double.isFinite(optimum) ? Status.OPTIMAL : Status.INFEASIBLE);
    if (Double.isFinite(optimum)) {
      assertThat(decision.cost()).isCloseTo(optimum, within(1e-7 * optimum));
    }
  }
}
