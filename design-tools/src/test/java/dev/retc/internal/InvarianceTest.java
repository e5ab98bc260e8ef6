package dev.retc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Ways of writing the same problem give the same decisions. */
@Tag("slow")
class InvarianceTest {
  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void tokensCountedInBytesChangeNeitherResultNorMemory(String name) {
    Problem problem = Examples.problem(name, "controller.bucket_weight=0");
    TokenBucket bucket = problem.bucket();
    Problem bytes =
        problem.overridden(
            "bucket.rate=" + 1000 * bucket.rate(),
            "bucket.cost=" + 1000 * bucket.cost(),
            "bucket.size=" + 1000 * bucket.size(),
            "initial.tokens=" + 1000 * problem.initial().tokens());
    CompiledController plain = Design.of(problem).compile();
    CompiledController scaled = Design.of(bytes).compile();
    assertThat(scaled.tableBytes()).isEqualTo(plain.tableBytes());
    assertSameDecisions(name, plain, scaled, state -> state.withTokens(1000 * state.tokens()));
    assertThat(Examples.rollout(bytes, 200).cost())
        .isEqualTo(Examples.rollout(problem, 200).cost());
  }

  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void unitOfAStateChangesNoDecision(String name) {
    Problem problem = Examples.problem(name);
    CompiledController plain = Design.of(problem).compile();
    for (int i = 0; i < Math.min(4, problem.states()); i++) {
      SimpleMatrix unit = SimpleMatrix.identity(problem.states());
      unit.set(i, i, i % 2 == 0 ? 1e6 : 1e-6);
      assertSameDecisions(
          name,
          plain,
          Design.of(inUnits(problem, unit)).compile(),
          s -> new State(s.k(), s.tokens(), Matrices.apply(unit, s.x()), s.w()));
    }
  }

  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void orderScaleAndRepetitionOfRowsChangeNoTerminalSet(String name) {
    Problem problem = Examples.problem(name);
    List<HalfSpace> rows = new ArrayList<>(problem.constraints().states());
    for (HalfSpace row : problem.constraints().states()) {
      rows.add(
          new HalfSpace(
              Arrays.stream(row.normal()).map(a -> 0x1p20 * a).toArray(),
              0x1p20 * row.bound(),
              ""));
    }
    Collections.reverse(rows);
    assertThat(unitRows(withStateRows(problem, rows))).isEqualTo(unitRows(problem));
  }

  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void tinyStatesGetTheScaledDecision(String name) {
    Controller controller =
        Design.of(Examples.problem(name, "controller.bucket_weight=0")).compile().newController();
    for (State state : Examples.states(name)) {
      Decision small = state.scaled(0x1p-40).solveWith(controller);
      double input = small.input(0);
      boolean transmit = small.transmit();
      Decision tiny = state.scaled(0x1p-940).solveWith(controller);
      assertThat(tiny.transmit()).isEqualTo(transmit);
      assertThat(Math.scalb(tiny.input(0), 900)).isEqualTo(input);
    }
  }

  private static List<String> unitRows(Problem problem) {
    return Design.of(problem).terminalSets().stream()
        .flatMap(List::stream)
        .map(row -> Arrays.toString(row.unitNormal()))
        .toList();
  }

  private static Problem inUnits(Problem problem, SimpleMatrix unit) {
    SimpleMatrix back = unit.invert();
    return withStateRows(
            problem, problem.constraints().states().stream().map(row -> row.before(back)).toList())
        .overridden(
            "plant.A=" + Arrays.deepToString(unit.mult(problem.plant().a()).mult(back).toArray2()),
            "plant.B=" + Arrays.deepToString(unit.mult(problem.plant().b()).toArray2()),
            "cost.Q="
                + Arrays.deepToString(Matrices.congruence(problem.cost().q(), back).toArray2()));
  }

  private static Problem withStateRows(Problem problem, List<HalfSpace> rows) {
    return rows.isEmpty()
        ? problem
        : problem.overridden(
            "constraints.x_min=-inf",
            "constraints.x_max=inf",
            "constraints.Hx=" + Arrays.deepToString(HalfSpace.normals(rows)),
            "constraints.hx=" + Arrays.toString(HalfSpace.bounds(rows)));
  }

  private static void assertSameDecisions(
      String name,
      CompiledController plain,
      CompiledController other,
      UnaryOperator<State> translate) {
    Controller first = plain.newController();
    Controller second = other.newController();
    for (State state : Examples.states(name)) {
      Decision expected = state.solveWith(first);
      Decision actual = translate.apply(state).solveWith(second);
      assertThat(actual.status()).isEqualTo(expected.status());
      assertThat(actual.transmit()).isEqualTo(expected.transmit());
      assertThat(actual.input(0))
          .isCloseTo(expected.input(0), within(1e-7 * (1 + Math.abs(expected.input(0)))));
      if (expected.status().hasPlan()) {
        assertThat(actual.cost()).isCloseTo(expected.cost(), within(1e-8 * expected.cost()));
      }
    }
  }
}
