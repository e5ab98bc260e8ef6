package dev.retc.internal.host.exchange;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Workload;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the loop is to do, as it is handed to its JVM in a private temporary directory. */
public sealed interface Job {
  Problem problem();

  /** Returns the directory, which goes at this JVM's exit at the latest. */
  Path write() throws IOException;

  static Job read(Path directory) throws IOException {
    Path experiment = directory.resolve(OpenLoop.EXPERIMENT);
    if (Files.exists(experiment)) {
      Path file = directory.resolve(OpenLoop.PROBLEM);
      return new OpenLoop(
          ProblemReader.read(Settings.parse(Files.readString(file), file)),
          Experiment.of(Files.readAllLines(experiment)));
    }
    Workload workload = Workload.read(directory);
    return new ClosedLoop(workload.problem(), workload.compiled());
  }

  /** To control the plant. */
  record ClosedLoop(Problem problem, CompiledController compiled) implements Job {
    @Override
    public Path write() throws IOException {
      return new Workload(problem, compiled, List.of()).write();
    }
  }

  /** To record it. Of the problem, only the period, the wiring and the limits count. */
  record OpenLoop(Problem problem, Experiment experiment) implements Job {
    private static final String PROBLEM = "problem.toml";
    private static final String EXPERIMENT = "experiment.txt";

    @Override
    public Path write() throws IOException {
      Path directory = Files.createTempDirectory("retc");
      Stream.of("", PROBLEM, EXPERIMENT)
          .forEach(name -> directory.resolve(name).toFile().deleteOnExit());
      Files.writeString(directory.resolve(PROBLEM), problem.settings().toToml());
      Files.write(directory.resolve(EXPERIMENT), experiment.toLines());
      return directory;
    }
  }
}
