package dev.retc.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A run on the virtual board, in the shells and environments that people start it from. */
@Timeout(300)
class SurroundingsTest {
  private static ProcessBuilder run() {
    return Result.process(
        "run", Result.example("dc-motor"), "--virtual", "--unpaced", "--steps", 50);
  }

  private static String output(ProcessBuilder command) throws IOException {
    return new String(
        command.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void collectorsAndHeapsOfTheEnvironmentAreNotTheLoops() throws IOException {
    ProcessBuilder command = run();
    command.environment().put("JAVA_TOOL_OPTIONS", "-XX:+UseSerialGC -Dkept=yes");
    command.environment().put("_JAVA_OPTIONS", "-Xms8m -Xmx64m");
    assertThat(output(command))
        .contains("50 steps", "0 bytes allocated by the loop, 0 collections");
  }

  @Test
  void backgroundJobOfATerminalIsNotStopped(@TempDir Path directory) throws IOException {
    Path job =
        Files.writeString(
            directory.resolve("job"),
            "set -m; "
                + run().command().stream()
                    .map(word -> "'" + word + "'")
                    .collect(Collectors.joining(" "))
                + " & wait $!; echo status $?; kill -KILL $! 2>/dev/null");
    assertThat(output(new ProcessBuilder("script", "-qc", "bash '" + job + "'", "/dev/null")))
        .contains("50 steps", "status 0");
  }

  @Test
  void tripExitsWithOneAndNamesTheChannel() {
    Result result =
        Result.of(
            "run",
            Result.example("dc-motor"),
            "--virtual",
            "--unpaced",
            "--steps",
            500,
            "--set",
            "scenario.B=[0, -50]",
            "--json");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("E1 (angle)", "backwards");
    assertThat(result.out()).contains("\"failure\"");
  }
}
