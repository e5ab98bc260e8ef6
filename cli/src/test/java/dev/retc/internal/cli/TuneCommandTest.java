package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class TuneCommandTest {
  private static final Path MOTOR =
      Result.ROOT.resolve("design-tools/src/test/resources/noise/motor.toml");

  @TempDir Path directory;

  @Test
  void findsTheNoiseTermAndWritesAProblemThatGivesItsCostOnFreshSeeds() throws IOException {
    Path plain = directory.resolve("plain.toml");
    Files.writeString(
        plain, "# Mine.\n" + Files.readString(MOTOR).replace("expected_noise = [0, 1]", ""));
    Path tuned = directory.resolve("tuned.toml");

    JsonNode result =
        Result.of("tune", plain, "--seeds", 1, "--steps", 2000, "--out", tuned, "--json").json();

    double cost = result.get("cost").asDouble();
    assertThat(cost).isLessThan(0.8 * result.get("untuned_cost").asDouble());
    assertThat(cost).isLessThan(0.8 * result.get("periodic_cost").asDouble());
    assertThat(Files.readString(tuned))
        .startsWith("# Mine.")
        .contains("[controller]", "expected_noise = \"auto\"");
    List<Object> again =
        new ArrayList<>(
            List.of("simulate", tuned, "--steps", 2000, "--json", "--set", "scenario.seed=1"));
    assertThat(Result.of(again.toArray()).json().get("cost").asDouble()).isEqualTo(cost);
    again.set(1, plain);
    result
        .get("settings")
        .properties()
        .forEach(key -> again.addAll(List.of("--set", key.getKey() + "=" + key.getValue())));
    assertThat(Result.of(again.toArray()).json().get("cost").asDouble()).isEqualTo(cost);
  }

  @Test
  void findsThePriceThatLeavesTheFewestUpdatesForAStatedCost() throws IOException {
    Path scalar = Result.ROOT.resolve("design-tools/src/test/resources/noise/scalar.toml");
    JsonNode result =
        Result.of("tune", scalar, "--seeds", 2, "--steps", 900, "--extra-cost", 30, "--json")
            .json();
    assertThat(result.get("settings").get("controller.send_cost").asDouble()).isPositive();
    assertThat(result.get("transmissions").asDouble()).isLessThan(0.8 * 300);
    assertThat(result.get("cost").asDouble())
        .isLessThan(1.45 * result.get("untuned_cost").asDouble());
  }

  @Test
  void priceIsSetAgainstTheBestWithoutOneAndTheGivenOne() {
    String out =
        Result.of("tune", Result.example("radio"), "--seeds=1", "--steps=100", "--extra-cost=5")
            .out();
    assertThat(out).containsPattern("The price leaves \\d\\d(\\.\\d)? % of the updates");
    assertThat(transmissions(out, "as given")).isLessThan(transmissions(out, "with no price"));
  }

  private static double transmissions(String table, String row) {
    Matcher found = Pattern.compile(row + " .*  (\\S+) +kept").matcher(table);
    assertThat(found.find()).as(table).isTrue();
    return Double.parseDouble(found.group(1));
  }

  @Test
  void takesTheShortestHorizonWhereAllCostTheSame() throws IOException {
    JsonNode result =
        Result.of("tune", MOTOR, "--set", "bucket.cost=1", "--seeds", 1, "--json").json();
    assertThat(result.get("settings").get("controller.horizon").asInt()).isEqualTo(1);
  }

  @Test
  void tunedProblemDoesNotNeedImportsThatAreNotBesideIt() throws IOException {
    Files.writeString(directory.resolve("B.csv"), "0.0\n50.0\n");
    Path plain =
        Files.writeString(
            directory.resolve("p.toml"), Files.readString(MOTOR).replace("[0, 50]", "'B.csv'"));
    Path tuned = Files.createDirectory(directory.resolve("elsewhere")).resolve("tuned.toml");
    assertThat(Result.of("tune", plain, "--seeds", 1, "--steps", 50, "--out", tuned).out())
        .contains("Saved as");
    assertThat(Result.of("simulate", tuned).status()).isZero();
    Result.of("tune", plain, "--out", plain).assertFails(2, "is also an input");
  }

  @Test
  void simulateSuggestsTheKeyOnlyWhereThereIsNoiseAndNoKey() throws IOException {
    Path burst = Result.example("two-mass-spring");
    assertThat(Result.of("simulate", burst, "--set", "scenario.process_noise=1").err())
        .contains("expected_noise = \"auto\"");
    assertThat(Result.of("simulate", burst).err()).isEmpty();
    assertThat(Result.of("simulate", MOTOR).err()).isEmpty();
    assertThat(Result.of("simulate", burst, "--set", "controller.expected_noise=auto").err())
        .contains("states no noise");
  }

  @Test
  void simulateRunsTheFairRivalsAsCompareDoes() throws IOException {
    JsonNode rows = Result.of("compare", MOTOR, "--seeds", 1, "--json").json().get("controllers");
    Map.of("rollout", "noise-aware", "periodic-mpc", "periodic mpc", "gated", "gated event")
        .forEach(
            (option, name) ->
                assertThat(Result.of("simulate", MOTOR, "--controller", option, "--json").out())
                    .contains(
                        "\"cost\":"
                            + rows.valueStream()
                                .filter(row -> row.get("name").asText().equals(name))
                                .findFirst()
                                .orElseThrow()
                                .get("cost")
                            + ","));
  }
}
