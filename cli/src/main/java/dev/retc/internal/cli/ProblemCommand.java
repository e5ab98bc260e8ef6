package dev.retc.internal.cli;

import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.io.Activity;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.problem.Setting;
import dev.retc.internal.problem.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What all commands that take a problem share. */
abstract class ProblemCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "PROBLEM",
      description = "A problem file, or a compiled controller.")
  private Path file;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override a key, as in --set controller.horizon=12. Repeatable.")
  private List<String> overrides = new ArrayList<>();

  /**
   * Reads the problem. Refuses, before any work is done, outputs that cannot be written or would
   * replace one of its files.
   */
  ProblemSource open(@Nullable Path... outputs) {
    if (Terminal.isInteractive()) {
      Activity.listen(new ActivityLine(err()));
    }
    checkOutputs(outputs);
    ProblemSource source = ProblemSource.open(file, Setting.parseAll(overrides));
    source.problem().settings().sources().forEach(input -> refuseToReplace(input, outputs));
    source.problem().warnings().forEach(this::warn);
    return source;
  }

  /** The same for a problem that may lack its model and its controller. */
  Settings openIncomplete(@Nullable Path... outputs) {
    checkOutputs(outputs);
    Settings settings = ProblemSource.settings(file, Setting.parseAll(overrides));
    settings.sources().forEach(input -> refuseToReplace(input, outputs));
    return settings;
  }

  static void checkOutputs(@Nullable Path... outputs) {
    Set<Path> named = new HashSet<>();
    for (Path output : outputs) {
      if (output != null) {
        if (!named.add(output.toAbsolutePath().normalize())) {
          throw new BadInput(output + " is named for two outputs; give each a file of its own");
        }
        OutputFile.check(output);
      }
    }
  }

  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** Says something on standard error at once. */
  void tell(String line) {
    err().println(line);
    err().flush();
  }

  void warn(String warning) {
    tell("retc: warning: " + warning);
  }

  void advise(String advice) {
    tell("retc: hint: " + advice);
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }

  static void refuseToReplace(Path input, @Nullable Path... outputs) {
    for (Path output : outputs) {
      if (output != null && isSameFile(input, output)) {
        throw new BadInput(output + " is also an input of this command; write to another file");
      }
    }
  }

  private static boolean isSameFile(Path input, Path output) {
    try {
      return Files.exists(input) && Files.isRegularFile(output) && Files.isSameFile(input, output);
    } catch (IOException e) {
      throw BadInput.cannot("write", output, e);
    }
  }

  static long atLeast(long least, long value, String option) {
    if (value < least) {
      throw new BadInput(option + " is " + value + "; it must be " + least + " or more");
    }
    return value;
  }
}
