package dev.retc.internal.timing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Workload;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrialsTest {
  @Test
  void coldTrialsAreNotAimedAtTheSetpointOfAMove() {
    Path root = Path.of(System.getProperty("retc.root", ".."));
    Problem problem = ProblemReader.read(root.resolve("examples/dc-motor.toml"));
    CompiledController compiled = Design.of(problem).compile();
    State state = new State(0, problem.bucket().size(), new double[] {0.05, 0}, new double[1]);
    Trials trials = new Trials(new Workload(problem, compiled, List.of(state, state)));
    trials.prepare(3);
    trials.decide(3);
    assertThat(trials.decide(0).cost())
        .isFinite()
        .isEqualTo(state.solveWith(compiled.newController()).cost());
  }
}
