package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IdentifyCommandTest {
  @TempDir Path directory;

  private static Result identify(Path log, Object... more) {
    List<Object> words =
        new ArrayList<>(List.of("identify", log, "--inputs", "u1", "--outputs", "y1"));
    words.addAll(List.of(more));
    return Result.of(words.toArray());
  }

  @Test
  void recordedHeaterBecomesAProblemThatKeepsItsWiringAndComments() throws IOException {
    Path rig = Files.copy(Result.example("rigs/heater"), directory.resolve("rig.toml"));
    Path log = directory.resolve("log.csv");
    JsonNode recorded =
        Result.of("record", rig, "--virtual", "--unpaced", "--csv", log, "--json").json();
    assertThat(recorded.get("allocated_bytes").asInt()).isZero();
    assertThat(recorded.get("violations").asInt()).isZero();

    Path page = directory.resolve("model.html");
    JsonNode model = identify(log, "--out", rig, "--report", page, "--json").json();
    assertThat(model.at("/gain/0/0").asDouble()).isCloseTo(0.7, within(0.01));
    assertThat(model.at("/modes/0/time_constant").asDouble()).isCloseTo(140, within(2.0));
    assertThat(model.at("/delay/0").asDouble()).isCloseTo(15, within(0.5));
    assertThat(model.get("warnings")).isEmpty();
    assertThat(Files.readString(page)).contains("Dead time");
    assertThat(Files.readString(rig))
        .contains("# an LM35 gives 10 mV", "y_max = 61", "gain = 0.48828125");

    JsonNode loop =
        Result.of("simulate", rig, "--set", "scenario.setpoint={step=5, y=50}", "--json").json();
    assertThat(loop.at("/setpoint_steps/0/settling_steps").asInt()).isBetween(40, 120);
    assertThat(loop.get("violations").asInt()).isZero();
  }

  @Test
  void traceOfAClosedLoopIsALog() throws IOException {
    Path trace = directory.resolve("trace.csv");
    Result.of("simulate", Result.example("dc-motor"), "--csv", trace, "--json").json();
    JsonNode model = identify(trace, "--json").json();
    assertThat(model.get("integrates").asBoolean()).isTrue();
    assertThat(model.at("/gain/0/0").asDouble()).isCloseTo(50.0 / 16, within(0.15));
  }

  @Test
  void refusalsNameTheirCauseAndLeaveTheFilesAlone() throws IOException {
    Path log = Files.writeString(directory.resolve("log.csv"), "time,u1,y1\n0,1,0\n1,0,1\n2,1,0\n");
    Path saved = Files.writeString(directory.resolve("rig.toml"), "# mine\n");
    identify(log, "--out", saved).assertFails(2, "fewer than 30 steps");
    assertThat(saved).hasContent("# mine\n");
    identify(log, "--out", log).assertFails(2, "log.csv");
    identify(log, "--order", 0).assertFails(2, "--order is 0");
    Path rig = Result.example("rigs/heater");
    Result.of("record", rig, "--virtual").assertFails(2, "give --csv");
    Result.of("record", rig, "--virtual", "--csv", log, "--amplitude", 2)
        .assertFails(2, "--amplitude");
    assertThat(log).content().startsWith("time,u1");
  }
}
