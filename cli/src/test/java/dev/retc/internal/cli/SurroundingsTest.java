package dev.retc.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A run on the virtual board, in the shells and environments that people start it from. */
@Timeout(300)
@Tag("slow")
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

  @Test
  void runThatStaysBeyondABoundFailsAndSaysSoInItsSummary() {
    Result result =
        Result.of(
            "run",
            Result.example("heater"),
            "--virtual",
            "--unpaced",
            "--steps",
            400,
            "--set",
            "scenario.load={step=100, u=70}");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out())
        .containsPattern("Faults +the measurements stayed beyond constraints.y_max");
  }

  @Test
  void refusedStartShowsTheReading() {
    Result.of(
            "run",
            Result.example("heater"),
            "--virtual",
            "--unpaced",
            "--set",
            "scenario.sensor_fault={kind='reverse'}")
        .assertFails(1, "A0 (temperature) reads 478.5 °C");
  }

  @Test
  void viewOutlivesAShortRunAtATerminal() throws IOException, InterruptedException {
    String command =
        run().command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
    ProcessBuilder terminal =
        new ProcessBuilder("script", "-qec", command + " --view", "/dev/null");
    terminal.environment().put("TERM", "xterm");
    Process process = terminal.redirectErrorStream(true).start();
    try {
      String prompt =
          process
              .inputReader(UTF_8)
              .lines()
              .filter(line -> line.contains("until you press"))
              .findFirst()
              .orElseThrow();
      assertThat(
              URI.create(prompt.replaceFirst(".*(http\\S+).*", "$1content")).toURL().openStream())
          .asString(UTF_8)
          .contains("A run of 50 steps");
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroy();
    }
  }
}
