package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.internal.loop.Plan;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import dev.retc.internal.problem.StatesFile;
import dev.retc.internal.sim.StepStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpectedDecisionsTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void everyRowHoldsByTableAndByTree(String name) throws Exception {
    checkRows(Examples.problem(name), Examples.expected(name + ".csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"two-mass-constrained", "reactor-constrained"})
  void everyRowHoldsWithTheNoiseTerm(String name) throws Exception {
    checkRows(
        ProblemReader.read(Examples.resource("noise/" + name + ".toml")),
        Examples.resource("noise/" + name + ".csv"));
  }

  /** Brute force cannot reach these horizons, but the two searches share no bound. */
  @ParameterizedTest
  @CsvSource({"two-mass-spring-constrained,16", "rotary-pendulum,15", "aircraft,13", "servo,14"})
  void tableAndTreeAgreeAtLongHorizons(String name, int horizon) throws Exception {
    CompiledController compiled =
        Design.of(Examples.problem(name, "controller.horizon=" + horizon)).compile();
    Controller table = compiled.newController();
    TreeOnly tree = new TreeOnly(compiled, scratch);
    for (State state : Examples.states(name)) {
      checkAlike(state.solveWith(table), tree.solve(state));
    }
  }

  private void checkRows(Problem problem, Path file) throws Exception {
    CompiledController compiled = Design.of(problem).compile();
    List<String> lines = Files.readAllLines(file);
    List<State> states = StatesFile.read(file, problem);
    assertThat(states).hasSize(lines.size() - 1).hasSizeGreaterThanOrEqualTo(60);
    int firstAnswer = List.of(lines.get(0).split(",")).indexOf("status");
    Controller table = compiled.newController();
    TreeOnly tree = new TreeOnly(compiled, scratch);
    for (int i = 0; i < states.size(); i++) {
      String[] cells = lines.get(i + 1).split(",", -1);
      Decision decision = states.get(i).solveWith(table);
      check(decision, Arrays.copyOfRange(cells, firstAnswer, cells.length), "line " + (i + 2));
      Plan byTree = tree.solve(states.get(i));
      checkAlike(decision, byTree);
      if (!cells[firstAnswer + 2].isEmpty()) {
        assertThat(byTree.schedule.sends[0]).isEqualTo(decision.transmit());
        assertThat(byTree.inputs[0][0])
            .isCloseTo(decision.input(0), within(1e-6 * (1 + Math.abs(decision.input(0)))));
      }
    }
  }

  private static void checkAlike(Decision byTable, Plan byTree) {
    assertThat(byTree.status).isEqualTo(byTable.status());
    if (byTable.status().hasPlan()) {
      assertThat(byTree.cost).isCloseTo(byTable.cost(), within(1e-9 * byTable.cost()));
    }
  }

  private static void check(Decision decision, String[] expected, String row) {
    assertThat(StepStatus.of(decision.status())).as(row).hasToString(expected[0]);
    if (!expected[1].isEmpty()) {
      double cost = Double.parseDouble(expected[1]);
      assertThat(decision.cost()).as(row).isCloseTo(cost, within(1e-9 * cost));
    }
    if (!expected[2].isEmpty()) {
      assertThat(decision.transmit()).as(row).isEqualTo(expected[2].equals("1"));
      double[] u = Arrays.stream(expected).skip(3).mapToDouble(Double::parseDouble).toArray();
      double largest = Arrays.stream(u).map(Math::abs).max().orElseThrow();
      for (int i = 0; i < u.length; i++) {
        assertThat(decision.input(i)).as(row).isCloseTo(u[i], within(1e-6 * (1 + largest)));
      }
    }
  }
}
