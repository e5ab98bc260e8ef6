package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportsTest {
  private static final Path PROBLEM = Result.example("two-mass-spring-constrained");

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "design | Terminal sets",
        "simulate --steps 40 | Bucket level",
        "compare --steps 20 | Cumulative cost",
        "sweep --steps 20 --vary controller.horizon=1,8,9 | Total cost",
        "timing --horizons 6 --effort quick | Solve time",
        "run --virtual --unpaced --steps 40 | Latency"
      })
  void pageStandsAloneAndKeepsTheNameAsText(String command, String plot) throws IOException {
    Path page = directory.resolve("page.html");
    List<Object> words = new ArrayList<>(List.of(command.split(" ", -1)));
    words.addAll(List.of(PROBLEM, "--set", "name='<script>a & b</script>'", "--report", page));
    Result result = Result.of(words.toArray());
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(Files.readString(page))
        .contains("<h1>&lt;script&gt;a &amp; b&lt;/script&gt;</h1>", "<img alt=\"" + plot)
        .doesNotContain("<script", "href=")
        .doesNotContainPattern("src=\"(?!data:)");
  }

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
}
