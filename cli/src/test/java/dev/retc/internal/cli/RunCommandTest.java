package dev.retc.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class RunCommandTest {
  private static final Path MOTOR = Result.example("dc-motor");

  private static JsonNode unpaced(Path problem, int steps, Object... options) throws IOException {
    Stream<Object> run =
        Stream.of("run", problem, "--virtual", "--unpaced", "--steps", steps, "--json");
    return Result.of(Stream.concat(run, Stream.of(options)).toArray()).json();
  }

  @Test
  void longRunWithEveryKindOfTroubleAllocatesNothing(@TempDir Path directory) throws IOException {
    Path csv = directory.resolve("trace.csv");
    JsonNode totals =
        unpaced(
            MOTOR,
            50_000,
            "--csv",
            csv,
            "--set",
            "scenario.loss=0.1",
            "--set",
            "scenario.process_noise=[0,0.1]",
            "--set",
            "scenario.push=[{step=30000, x=[20,100]}]");
    assertThat(totals.get("steps").asInt()).isEqualTo(50_000);
    assertThat(totals.at("/statuses/relaxed").asInt()).isPositive();
    for (String key :
        new String[] {
          "allocated_bytes", "collections", "deadline_misses", "refused_updates", "input_violations"
        }) {
      assertThat(totals.get(key).asText()).as(key).isEqualTo("0");
    }
    assertThat(Files.readAllLines(csv))
        .hasSize(50_001)
        .startsWith("k,tokens,transmit,status,stage_cost,x1,x2,u1,time,y1,target1");
  }

  /** A late request to optimise any other class would allocate in the loop. */
  @Test
  void loopOptimisesTheCoreAndNothingElse() throws IOException {
    ProcessBuilder run =
        Result.process("run", MOTOR, "--virtual", "--unpaced", "--steps", 100)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    run.environment().put("JAVA_TOOL_OPTIONS", "-XX:+PrintCompilation");
    // Only the loop's output comes on standard error. The column before a method is its tier.
    String compiled = new String(run.start().getErrorStream().readAllBytes(), UTF_8);
    assertThat(Pattern.compile(" 4 {7}(\\S+)::").matcher(compiled).results())
        .isNotEmpty()
        .allMatch(method -> method.group(1).startsWith("dev.retc.core."));
  }

  @Test
  void pacedRunSaysWhatItGot() throws IOException {
    Result result =
        Result.of("run", Result.example("two-mass-spring"), "--virtual", "--steps", 5, "--json");
    assertThat(result.json().get("steps").asInt()).isEqualTo(5);
    assertThat(result.json().get("allocated_bytes").asText()).isEqualTo("0");
    assertThat(result.err())
        .contains("Real time:", "outputs go safe within")
        .doesNotContain("directives");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dc-motor | hardware.baud=9600 | 2 | hardware.baud is too low for the period",
        "dc-motor | hardware.input=[{channel='E3', gain=1}] | 2 | the board lacks a channel",
        "dc-motor | hardware.output=[] | 2 | once for each input of the plant",
        "dc-motor | hardware.output=[{gain=9, safe=-1}] | 2 | is beyond what this output can give",
        "dc-motor | plant.period=0.01005 | 2 | multiple of 100 us",
        "inverted-pendulum | initial.x=[0,0.31,0,0] | 1 | A bound is the cause",
        "quadcopter | plant.period=0.000001 | 1 | the solve time is too long for the period"
      })
  void refusesBeforeArming(String example, String override, int status, String message) {
    Result.of("run", Result.example(example), "--virtual", "--set", override)
        .assertFails(status, message);
  }

  @Test
  void neverPicksAPortOrGuessesTheWiring(@TempDir Path directory) throws IOException {
    Result.of("run", MOTOR, "--port", Files.createFile(directory.resolve("file")))
        .assertFails(1, "is not a serial port");
    Result.of("run", MOTOR).assertFails(2, "either --port DEVICE or --virtual");
    Result.of("run", Result.example("servo"), "--port", "none")
        .assertFails(2, "how the plant is wired");
    Result.of("probe", "--port", "/no/such/port").assertFails(1, "there is no port /no/such/port");
  }

  @Test
  void idealBoardReadsLargeOutputs() throws IOException {
    JsonNode totals =
        unpaced(
            Result.example("heater"),
            20,
            "--set",
            "hardware.input=[]",
            "--set",
            "hardware.output=[]",
            "--set",
            "operating_point.y=[3e9]",
            "--set",
            "constraints.y_max=inf",
            "--set",
            "scenario.setpoint=[]");
    assertThat(totals.get("cost").asDouble()).isLessThan(1);
  }

  @Test
  void rateLimitCountsFromTheSafeInput() throws IOException {
    JsonNode totals = unpaced(MOTOR, 20, "--set", "initial.u=[8]", "--set", "constraints.du_max=2");
    assertThat(totals.get("input_violations").asInt()).isZero();
  }
}
