package dev.retc.internal.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;

/** The rig in real time, with the RC circuit on it. */
final class Rig implements AutoCloseable {
  static final String PROBLEM = Result.example("rc-circuit").toString();

  /** A slow plant's period, at which no machine's solve time is refused. */
  static final List<String> SLOW =
      List.of("--set", "plant.period=0.05", "--set", "controller.horizon=5");

  final String port;
  private final Process process;
  private final Scanner answers;

  Rig(Path directory, String board, String... options) throws IOException {
    assumeTrue(
        Boolean.getBoolean("retc.rig"),
        "skipped: only ci/test builds the rig and hides the real ports");
    Path model =
        Files.writeString(
            directory.resolve("model"),
            Result.of("rig-model", PROBLEM, SLOW.get(0), SLOW.get(1)).out());
    List<String> command =
        new ArrayList<>(
            List.of(
                Result.ROOT.resolve("hw/rig/target/rig").toString(),
                board,
                Result.ROOT
                    .resolve("hw/firmware/target/" + board + "/retc_actuator.ino.elf")
                    .toString(),
                model.toString()));
    command.addAll(List.of(options));
    process = new ProcessBuilder(command).start();
    answers = new Scanner(process.getInputStream());
    port = answers.findWithinHorizon("(?<=port )\\S+(?=\n)", 0);
  }

  int duty() {
    new PrintStream(process.getOutputStream(), true).println("state");
    return Integer.parseInt(answers.findWithinHorizon("state .*\n", 0).split(" ")[2]);
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
