package dev.retc.internal.cli;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.problem.Template;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "init",
    description = "Write a commented problem to start from.",
    footer = "  retc init plant.toml")
final class InitCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "A new file (default: ${DEFAULT-VALUE}).")
  private Path file = Path.of("problem.toml");

  @Override
  public void run() {
    if (Files.exists(file)) {
      throw new BadInput(file + " exists already; name a new file");
    }
    OutputFile.write(file, Template.text());
    spec.commandLine()
        .getOut()
        .println("Wrote " + file + ". Put your plant in it, then run retc compare on it.");
  }
}
