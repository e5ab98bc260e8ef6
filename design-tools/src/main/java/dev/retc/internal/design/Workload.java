package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import dev.retc.internal.problem.StatesFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A problem, its controller and some states, as they are handed to another JVM. */
public record Workload(Problem problem, CompiledController compiled, List<State> states) {
  private static final String CONTROLLER = "controller.retc";
  private static final String STATES = "states.csv";

  public static Workload read(Path directory) {
    ProblemSource source = ProblemSource.open(directory.resolve(CONTROLLER), List.of());
    return new Workload(
        source.problem(),
        source.controller(),
        StatesFile.read(directory.resolve(STATES), source.problem()));
  }

  /** Returns a private temporary directory, which goes at this JVM's exit at the latest. */
  public Path write() throws IOException {
    Path directory = Files.createTempDirectory("retc");
    Stream.of("", CONTROLLER, STATES)
        .forEach(name -> directory.resolve(name).toFile().deleteOnExit());
    Compilation.withSource(compiled, problem).save(directory.resolve(CONTROLLER));
    Files.writeString(directory.resolve(STATES), StatesFile.format(states, problem));
    return directory;
  }

  public static void delete(Path directory) {
    File[] files = directory.toFile().listFiles();
    Stream.concat(files == null ? Stream.empty() : Stream.of(files), Stream.of(directory.toFile()))
        .forEach(File::delete);
  }
}
