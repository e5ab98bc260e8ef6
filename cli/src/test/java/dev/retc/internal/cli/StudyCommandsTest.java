package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class StudyCommandsTest {
  private static final Path TWO_MASS = Result.example("two-mass-spring");

  @TempDir Path directory;

  private static Map<String, JsonNode> byName(Result result) throws IOException {
    Map<String, JsonNode> controllers = new HashMap<>();
    result
        .json()
        .get("controllers")
        .forEach(entry -> controllers.put(entry.get("name").asText(), entry));
    return controllers;
  }

  @Test
  void compareGivesTheReferenceCosts() throws IOException {
    Map<String, JsonNode> all = byName(Result.of("compare", TWO_MASS, "--steps", 501, "--json"));
    Map.of(
            "periodic",
            3009.88,
            "event",
            2025.12,
            "variant 1",
            1847.19,
            "variant 2",
            1827.69,
            "every step",
            1521.85)
        .forEach(
            (name, cost) ->
                assertThat(all.get(name).get("cost").asDouble())
                    .as(name)
                    .isCloseTo(cost, within(0.005)));
    assertThat(all.get("event").get("transmissions").asInt()).isEqualTo(207);
    all.forEach(
        (name, entry) ->
            assertThat(entry.get("keeps_bucket").asBoolean())
                .as(name)
                .isEqualTo(!name.equals("event") && !name.equals("every step")));
    assertThat(all.get("window").get("transmissions").asInt()).isLessThanOrEqualTo(84);
    assertThat(all.get("window").get("cost").asDouble()).isBetween(1521.85, 3009.88);
  }

  @Test
  void compareGivesSpreadUnderNoise() throws IOException {
    Object[] command = {
      "compare",
      TWO_MASS,
      "--steps",
      30,
      "--seeds",
      3,
      "--set",
      "scenario.process_noise=1e-3",
      "--json"
    };
    Map<String, JsonNode> all = byName(Result.of(command));
    assertThat(all.get("variant 1").get("runs").asInt()).isEqualTo(3);
    assertThat(all.get("variant 1").get("cost_spread").asDouble()).isPositive();
    assertThat(byName(Result.of(command))).isEqualTo(all);
  }

  @Test
  void sweepKeepsFailedPointsAsRows() throws IOException {
    Path csv = directory.resolve("sweep.csv");
    JsonNode points =
        Result.of(
                "sweep",
                TWO_MASS,
                "--steps",
                501,
                "--vary",
                "controller.horizon=5,8",
                "--vary",
                "controller.variant=1..2",
                "--csv",
                csv,
                "--json")
            .json()
            .get("points");
    assertThat(points).hasSize(4);
    assertThat(points.get(0).get("failure").asText()).contains("controller.horizon");
    assertThat(points.get(2).get("cost").asDouble()).isCloseTo(1847.19, within(0.005));
    assertThat(points.get(3).get("cost").asDouble()).isCloseTo(1827.69, within(0.005));
    assertThat(Files.readAllLines(csv)).hasSize(5);
  }

  @Test
  void sweepNamesItsBestPointAndFailsWithoutAny() {
    assertThat(Result.of("sweep", TWO_MASS, "--vary", "controller.horizon=5,8").out())
        .contains("failed: --vary: controller.horizon is 5", "at controller.horizon=8.");
    Result none = Result.of("sweep", TWO_MASS, "--vary", "controller.horizon=4,5");
    assertThat(none.status()).isEqualTo(1);
    assertThat(none.out()).contains("controller.horizon is 4");
  }

  @Test
  void sweepRefusesBadAxes() {
    Result.of("sweep", TWO_MASS, "--vary", "controller.horizn=6")
        .assertFails(2, "controller.horizon");
    Result.of("sweep", TWO_MASS, "--vary", "cost.R").assertFails(2, "has no values");
    Result.of("sweep", TWO_MASS, "--vary", "cost.R=1", "--vary", "cost.r=2")
        .assertFails(2, "twice");
  }

  @Test
  void sweepWritesNoFormula() throws IOException {
    Path csv = directory.resolve("sweep.csv");
    Result.of("sweep", TWO_MASS, "--steps", 5, "--vary", "name==1+1", "--csv", csv);
    assertThat(Files.readAllLines(csv).get(1)).matches("\"?'=1\\+1.*");
  }

  @Test
  void initWritesWorkingProblemAndOverwritesNothing() throws IOException {
    Path file = directory.resolve("new.toml");
    assertThat(Result.of("init", file).status()).isZero();
    assertThat(Result.of("simulate", file, "--json").json().get("violations").asInt()).isZero();
    Files.writeString(file, "mine");
    Result.of("init", file).assertFails(2, "exists already");
    assertThat(file).hasContent("mine");
  }

  @Test
  void compareSaysWhenTheGatedTriggerWins() {
    assertThat(Result.of("compare", Result.example("dc-motor")).out())
        .contains("The gated trigger");
    assertThat(Result.of("compare", TWO_MASS, "--steps", 100).out())
        .doesNotContain("The gated trigger");
  }

  @Test
  void compareShowsFairRowsFirstAndJudgesByTheMeanOverThePhases() throws IOException {
    Path heater = Result.example("heater");
    assertThat(Result.of("compare", heater, "--steps", 150).out())
        .containsSubsequence(
            "variant 1",
            "periodic mpc",
            "gated event",
            "no bandwidth limit",
            "ideal",
            "paper's baselines",
            "window",
            "settles to 2 %",
            "less than periodic MPC",
            "4 phases",
            "the gated trigger",
            "the ideal plan");
    Result result = Result.of("compare", heater, "--steps", 150, "--json");
    JsonNode verdict = result.json().get("verdict");
    JsonNode periodic = byName(result).get("periodic mpc");
    assertThat(verdict.get("saving").asDouble())
        .isEqualTo(
            1 - verdict.get("rollout_cost").asDouble() / periodic.get("mean_cost").asDouble());
    assertThat(verdict.get("ideal_cost").asDouble())
        .isBetween(35_000.0, verdict.get("rollout_cost").asDouble());
    assertThat(periodic.get("setpoint_steps").get(0).get("settling_time").asDouble())
        .isBetween(120.0, 140.0);
    assertThat(periodic.get("cost"))
        .isEqualTo(
            Result.of("simulate", heater, "--steps", 150, "--controller", "periodic-mpc", "--json")
                .json()
                .get("cost"));
  }

  /** A quarter of the largest table, in a quarter of a small heap. */
  @Test
  void longSetpointTableFitsASmallHeap() throws IOException {
    Path table = directory.resolve("long.csv");
    Iterable<String> rows =
        () ->
            IntStream.range(-1, 800_000)
                .mapToObj(k -> k < 0 ? "step,y" : k + "," + (30 + k % 9))
                .iterator();
    Files.write(table, rows);
    ProcessBuilder command =
        Result.process(
            "simulate",
            Result.example("heater"),
            "--set",
            "scenario.setpoint='" + table + "'",
            "--json");
    command.environment().put("JAVA_TOOL_OPTIONS", "-Xmx128m");
    assertThat(command.redirectErrorStream(true).start().getInputStream())
        .asString(StandardCharsets.UTF_8)
        .contains("\"steps\":500");
  }
}
