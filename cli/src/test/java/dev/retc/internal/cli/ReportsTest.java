package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ReportsTest {
  private static final Path PROBLEM = Result.example("two-mass-spring-constrained");

  @TempDir Path directory;

  @Test
  void plotsAreSavedAsFiles() throws IOException {
    Result.of("simulate", PROBLEM, "--steps", 20, "--plots", directory);
    Result.of("simulate", PROBLEM, "--steps", 20, "--plots", directory, "--plot-format", "png");
    assertThat(directory.resolve("x4.svg")).content().contains("<svg");
    assertThat(ImageIO.read(directory.resolve("bucket.png").toFile()).getWidth()).isPositive();
  }

  @Test
  void noOutputReplacesAnImportedModel() throws IOException {
    Path model = Files.writeString(directory.resolve("R.csv"), "2\n");
    String weight = "cost.R='" + model + "'";
    Result.of("design", PROBLEM, "--set", weight, "--mat", model).assertFails(2, "also an input");
    Result.of("simulate", PROBLEM, "--set", weight, "--csv", model).assertFails(2, "also an input");
    Result.of("timing", PROBLEM, "--states", model, "--report", model)
        .assertFails(2, "also an input");
    Result.of("compare", PROBLEM, "--plots", model.resolve("plots")).assertFails(2, "is a file");
    assertThat(model).hasContent("2");
  }

  @Test
  void exportedIngredientsComeBackAsTheUsersOwn() throws IOException {
    Path mat = directory.resolve("design.mat");
    assertThat(Result.of("design", PROBLEM, "--mat", mat).status()).isZero();
    String gain = "terminal.K='" + mat + "'";
    String costs = "terminal.P='" + mat + "'";
    double expected = Result.of("simulate", PROBLEM, "--json").json().get("cost").asDouble();
    Result own = Result.of("simulate", PROBLEM, "--set", gain, "--set", costs, "--json");
    assertThat(own.json().get("cost").asDouble()).isCloseTo(expected, within(1e-6));

    Result.of("design", PROBLEM, "--set", gain, "--set", costs, "--set", "cost.Q=20")
        .assertFails(2, "breaks the method's inequality");
    Result.of("design", PROBLEM, "--set", "terminal.K=[1,0,0,0]", "--set", costs)
        .assertFails(2, "does not stabilise");
  }

  @Test
  void longRunOfALargePlantMakesASmallPage() throws IOException {
    Path page = directory.resolve("page.html");
    Result.of(
        "simulate",
        Result.example("quadcopter"),
        "--steps",
        20_000,
        "--set",
        "scenario.process_noise=1e-8",
        "--report",
        page);
    assertThat(Files.size(page)).isBetween(1_000_000L, 3_000_000L);
  }
}
