package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real processes on the rig in real time. The tests wait for what must happen in the end, and never
 * ask how soon.
 */
@Timeout(300)
@Tag("slow")
class ProcessFaultsTest {
  @TempDir Path directory;
  private final List<ProcessHandle> started = new ArrayList<>();
  private Rig rig;
  private Path trace;

  @BeforeEach
  void startRig() throws IOException {
    rig = new Rig(directory, "uno");
    trace = directory.resolve("trace.csv");
  }

  @AfterEach
  void endWhatWasStarted() {
    started.forEach(ProcessHandle::destroyForcibly);
    if (rig != null) {
      rig.close();
    }
  }

  private static void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(20);
    }
  }

  /** Starts a run, and returns once it drives the output and has written rows. */
  private Process running() throws Exception {
    ProcessBuilder command =
        Result.process("run", Rig.PROBLEM, "--port", rig.port, "--csv", trace, "--json");
    command.command().addAll(Rig.SLOW);
    Process run = command.start();
    started.add(run.toHandle());
    await(
        () ->
            !run.isAlive()
                || (Files.exists(trace)
                    && Files.readAllLines(trace).size() > 5
                    && rig.duty() != 0));
    assertThat(run.isAlive()).isTrue();
    run.children().forEach(started::add);
    return run;
  }

  private Result finish(Process run) throws Exception {
    Result result =
        new Result(
            run.waitFor(),
            new String(run.getInputStream().readAllBytes()),
            new String(run.getErrorStream().readAllBytes()));
    assertReadableTrace();
    return result;
  }

  private void assertReadableTrace() throws IOException {
    assertThat(Files.readString(trace)).endsWith("\n");
    assertThat(Files.readAllLines(trace)).allMatch(line -> line.split(",").length == 13);
  }

  @Test
  void controlCStopsTheBoardAndPrintsTheSummary() throws Exception {
    Process run = running();
    Result.of("probe", "--port", rig.port).assertFails(1, "is busy");
    // A terminal signals both processes.
    new ProcessBuilder("bash", "-c", "kill -INT " + run.pid() + " " + started.get(1).pid())
        .start()
        .waitFor();
    JsonNode totals = finish(run).json();
    assertThat(rig.duty()).isZero();
    assertThat(totals.get("refused_updates").asText()).isEqualTo("0");
    assertThat(totals.get("allocated_bytes").asText()).isEqualTo("0");
  }

  @Test
  void typedSetpointIsCheckedAndQEndsTheRun() throws Exception {
    Process run = running();
    new PrintStream(run.getOutputStream(), true).println("up\n9 9\nq");
    Result result = finish(run);
    assertThat(result.status()).isZero();
    assertThat(result.err()).contains("type 2 numbers", "Setpoint [9, 9]");
  }

  @Test
  void killedSupervisorTakesTheLoopWithIt() throws Exception {
    running().destroyForcibly();
    ProcessHandle loop = started.get(1);
    await(() -> !loop.isAlive() || loop.info().command().isEmpty());
    assertThat(rig.duty()).isZero();
    assertReadableTrace();
  }

  @Test
  void killedLoopIsReportedAndTheBoardGoesSafeByItself() throws Exception {
    Process run = running();
    started.get(1).destroyForcibly();
    Result result = finish(run);
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("the loop's JVM died");
    await(() -> rig.duty() == 0);
  }

  @Test
  void unpluggingIsReported() throws Exception {
    Process run = running();
    rig.close();
    Result result = finish(run);
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("unplugged");
  }

  @Test
  void probeReadsAndMovesOutputsOnlyOnRequest() throws IOException {
    JsonNode still = Result.of("probe", "--port", rig.port, "--samples", 4, "--json").json();
    assertThat(still.get("analog")).hasSize(6);
    assertThat(still.at("/duties/0").asDouble()).isZero();
    JsonNode driven =
        Result.of("probe", "--port", rig.port, "--samples", 20, "--drive", "1=0.5", "--json")
            .json();
    assertThat(driven.at("/analog/0").asInt()).isPositive();
    assertThat(rig.duty()).isZero();
    assertThat(Result.of("ports", "--json").json().get("ports")).isEmpty();
  }
}
