package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  private static final Path FREE = Result.example("two-mass-spring");
  private static final Path BOUNDED = Result.example("two-mass-spring-constrained");
  private static final Path STATES =
      Result.ROOT.resolve(
          "design-tools/src/test/resources/expected/two-mass-spring-constrained.csv");

  @TempDir Path directory;

  @Test
  void designPrintsTheIngredients() throws IOException {
    JsonNode design = Result.of("design", BOUNDED, "--json").json();
    assertThat(design.get("base_period").asInt()).isEqualTo(6);
    assertThat(design.get("A")).hasSize(4);
    assertThat(design.at("/B/0")).hasSize(1);
    assertThat(design.at("/K/0")).hasSize(5);
    assertThat(design.get("P")).hasSize(6);
    assertThat(design.at("/terminal_sets/0/H"))
        .hasSize(72)
        .hasSameSizeAs(design.at("/terminal_sets/0/h"));
    assertThat(design.get("periodic_cost").asDouble()).isCloseTo(3009.8821, within(1e-3));
  }

  @Test
  void solvePrintsARowForEachState() {
    List<String> lines = Result.of("solve", BOUNDED, "--states", STATES).out().lines().toList();
    assertThat(lines).hasSize(301).allMatch(line -> line.split(",", -1).length == 7);
    assertThat(lines.get(0)).startsWith("status,cost,transmit,u1,schedule");
    assertThat(lines.get(1)).matches("optimal,1779\\.16505\\d+,1,-7\\.8139\\d+,1[01]{11},0,\\d+");
    assertThat(lines.get(3)).startsWith("infeasible,,,,,");
  }

  @Test
  void simulateKeepsFullPrecisionInAnyLocale() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      Path csv = directory.resolve("trace.csv");
      JsonNode totals = Result.of("simulate", FREE, "--steps", 501, "--csv", csv, "--json").json();
      assertThat(totals.get("cost").asDouble()).isCloseTo(1847.18904311811, within(1e-6));
      List<String> rows = Files.readAllLines(csv);
      assertThat(rows)
          .hasSize(502)
          .startsWith(
              "k,tokens,transmit,status,stage_cost,x1,x2,x3,x4,u1,time,y1,y2,y3,y4,target1,target2,target3,target4",
              "0,5,0,optimal,20,1,0,1,0,0,0,1,0,1,0,0,0,0,0");
      assertThat(Result.of("simulate", FREE).out()).contains("1847.19", "3009.88", "......|...|");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void compiledControllerServesAsTheProblem() throws IOException {
    Path saved = directory.resolve("c.bin");
    assertThat(Result.of("design", BOUNDED, "--out", saved).status()).isZero();
    assertThat(Result.of("solve", saved, "--states", STATES))
        .isEqualTo(Result.of("solve", BOUNDED, "--states", STATES));
    assertThat(Result.of("simulate", saved, "--set", "controller.horizon=7"))
        .isEqualTo(Result.of("simulate", BOUNDED, "--set", "controller.horizon=7"));

    byte[] bytes = Files.readAllBytes(saved);
    bytes[500] ^= 1;
    Files.write(saved, bytes);
    Result.of("simulate", saved).assertFails(2, "damaged");
  }

  @Test
  void failedRunLeavesAnOldTraceAsItWas() throws IOException {
    Path csv = Files.writeString(directory.resolve("trace.csv"), "old");
    Result.of("simulate", BOUNDED, "--set", "initial.x=[9,0,0,0]", "--csv", csv)
        .assertFails(1, "A bound is the cause");
    assertThat(csv).hasContent("old");
    assertThat(directory.toFile().list()).hasSize(1);
  }

  @Test
  void outputNeverReplacesTheProblem() throws IOException {
    Path problem = Files.copy(FREE, directory.resolve("p.toml"));
    Result.of("design", problem, "--out", problem).assertFails(2, "also an input");
    assertThat(problem).hasSameTextualContentAs(FREE);
  }

  @ParameterizedTest
  @CsvSource({
    "--steps, 0, must be 1 or more",
    "--steps, many, --steps",
    "--controller, event, --threshold",
    "--controller, pid, --controller",
    "--stpes, 5, --steps",
    "--csv, no/such/place.csv, its directory does not exist",
    "--set, bucket.cost=5, only because of this holding"
  })
  void badUsageExitsWith2(String option, String value, String message) {
    Result.of("simulate", FREE, option, value).assertFails(2, message);
  }

  @Test
  void missingFileIsNamed() {
    Result.of("design", "absent.toml").assertFails(2, "absent.toml: no such file");
    Result.of("design", directory).assertFails(2, "directory");
  }

  @Test
  void withoutACommandItListsThem() {
    Result.of().assertFails(2, "Commands:");
  }

  @Test
  void everyCommandShowsItsOwnExamples() {
    for (String command : Retc.commandLine().getSubcommands().keySet()) {
      assertThat(Result.of(command, "--help").out()).contains("Examples:", "  retc " + command);
    }
  }

  @Test
  void periodicControllerIsSimulatedWhereNoMpcCanBeDesigned() {
    Result result =
        Result.of("simulate", FREE, "--controller", "periodic", "--set", "controller.horizon=1000");
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.out()).contains("3009.88", "cannot be run for comparison");
  }
}
