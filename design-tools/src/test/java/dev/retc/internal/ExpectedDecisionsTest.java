package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.TreeOnly;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.State;
import dev.retc.internal.sim.Policies;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExpectedDecisionsTest {
  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void everyRowHoldsByTableAndByTree(String name) throws IOException {
    CompiledController compiled = Design.of(Examples.problem(name)).compile();
    List<String> lines = Files.readAllLines(Examples.expected(name + ".csv"));
    List<State> states = Examples.states(name);
    assertThat(states).hasSize(lines.size() - 1).hasSizeGreaterThanOrEqualTo(60);
    int firstAnswer = List.of(lines.get(0).split(",")).indexOf("status");
    for (Controller controller : List.of(compiled.newController(), TreeOnly.controller(compiled))) {
      for (int i = 0; i < states.size(); i++) {
        String[] cells = lines.get(i + 1).split(",", -1);
        check(
            states.get(i).solveWith(controller),
            Arrays.copyOfRange(cells, firstAnswer, cells.length),
            name + " line " + (i + 2));
      }
    }
  }

  private static void check(Decision decision, String[] expected, String row) {
    assertThat(Policies.label(decision.status())).as(row).isEqualTo(expected[0]);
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
