package dev.retc.internal.timing;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import dev.retc.internal.problem.StatesFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A controller and the states to time it on, as they are handed to a JVM that JMH forks. */
public record Workload(Problem problem, CompiledController compiled, List<State> states) {
  static final List<String> FILES = List.of("controller.retc", "states.csv");

  public static Workload read(Path directory) {
    ProblemSource source = ProblemSource.open(directory.resolve(FILES.get(0)), List.of());
    return new Workload(
        source.problem(),
        source.controller(),
        StatesFile.read(directory.resolve(FILES.get(1)), source.problem()));
  }

  void write(Path directory) throws IOException {
    compiled.save(directory.resolve(FILES.get(0)));
    Files.writeString(directory.resolve(FILES.get(1)), StatesFile.format(states, problem));
  }
}
