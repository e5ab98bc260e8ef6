package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class TimingCommandTest {
  private static final Path PROBLEM = Result.example("two-mass-spring-constrained");

  @Test
  void reportsEachHorizonAndSavesJmhsResults(@TempDir Path directory) throws IOException {
    Path jmh = directory.resolve("jmh.json");
    Result result =
        Result.of(
            "timing",
            PROBLEM,
            "--horizons",
            "12,6..7",
            "--effort",
            "quick",
            "--jmh",
            jmh,
            "--json");
    JsonNode horizons = result.json().get("horizons");
    assertThat(horizons).extracting(row -> row.get("horizon").asInt()).containsExactly(6, 7, 12);
    assertThat(horizons.at("/2/schedules").asInt()).isEqualTo(777);
    for (JsonNode row : horizons) {
      assertThat(row.get("worst_us").asDouble())
          .isGreaterThanOrEqualTo(row.get("median_us").asDouble())
          .isPositive();
      assertThat(row.get("allocated_bytes").asText()).isEqualTo("0");
    }
    assertThat(result.err()).contains("horizon 12: searching");
    assertThat(new ObjectMapper().readTree(jmh.toFile()).at("/2/params/horizon").asText())
        .isEqualTo("12");
  }

  @Test
  void tellsAPersonWhatIsBoundedAndWhatIsNot() {
    Path states = Result.ROOT.resolve("examples/two-mass-spring-states.csv");
    assertThat(
            Result.of("timing", PROBLEM, "--horizons", 8, "--states", states, "--effort", "quick")
                .out())
        .contains("given states, not bounds", "Verdict:", "time limit");
  }

  @Test
  void workLimitIsMeasuredAndPriced() throws IOException {
    JsonNode verdict =
        Result.of(
                "timing", PROBLEM, "--horizons", 12, "--effort", "quick", "--margin", 1e5, "--json")
            .json()
            .get("verdict");
    assertThat(verdict.get("limited_worst_us").asDouble()).isPositive();
    assertThat(verdict.get("limited_cut_short").asInt()).isPositive();
    assertThat(verdict.get("limited_cost_ratio").asDouble()).isGreaterThan(1);
  }

  @ParameterizedTest
  @CsvSource({
    "--horizons, 3, variant 1 needs",
    "--horizons, 12..6, must rise",
    "--horizons, ten, 6..12",
    "--horizons, 900, too long",
    "--margin, 0.5, 1 or more"
  })
  void refusesBeforeMeasuring(String option, String value, String message) {
    Result.of("timing", PROBLEM, option, value).assertFails(2, message);
  }
}
