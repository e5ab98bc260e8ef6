package dev.retc.internal.timing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Status;
import dev.retc.internal.Fixtures;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class SlowStatesTest {
  @ParameterizedTest
  @ValueSource(ints = {12, 16})
  void findsMoreWorkThanAnyReferenceStateTakes(int horizon) {
    Design design = Fixtures.design(horizon);
    CompiledController compiled = design.compile();
    Controller controller = compiled.newController();
    List<State> found = SlowStates.find(design, compiled, TimingStudy.SEARCH_WORK);
    assertThat(mostWork(found, controller))
        .isGreaterThan(mostWork(Fixtures.states(design), controller));
    assertThat(found).extracting(State::k).contains(0L, 1L, 2L, 3L, 4L, 5L);
    assertThat(found)
        .extracting(state -> state.solveWith(controller).status())
        .contains(Status.OPTIMAL);
  }

  /** With the input at its limit, hundreds of schedules differ only in their noise term. */
  @Test
  void noiseTermAddsLittleToTheSlowestState() {
    Problem noisy =
        ProblemReader.read(Path.of(System.getProperty("retc.root"), "examples/rc-circuit.toml"));
    assertThat(mostWork(noisy)).isLessThan(2 * mostWork(noisy.withoutExpectedNoise()));
  }

  private static long mostWork(Problem problem) {
    Design design = Design.of(problem);
    CompiledController compiled = design.compile();
    return mostWork(
        SlowStates.find(design, compiled, TimingStudy.SEARCH_WORK / 10), compiled.newController());
  }

  private static long mostWork(List<State> states, Controller controller) {
    return states.stream()
        .mapToLong(state -> state.solveWith(controller).work())
        .max()
        .orElseThrow();
  }
}
