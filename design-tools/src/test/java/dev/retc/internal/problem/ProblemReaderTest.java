package dev.retc.internal.problem;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.Examples;
import dev.retc.internal.io.BadInput;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ProblemReaderTest {
  private static final String CLEAN =
      """
      name = "Pendel für Übungen"
      [plant]
      time = "discrete"
      A = [[1, 0.5], [-0.25, 1]]
      B = [[0], [1]]
      [cost]
      Q = 1
      R = 1
      [constraints]
      x_max = [2, inf]
      Hx = [[1, 1]]
      hx = [3]
      [bucket]
      rate = 1
      cost = 2
      size = 4
      [controller]
      horizon = 4
      multi_step = true
      """;

  @TempDir Path directory;

  @Test
  void fillsInTheDefaults() {
    Problem problem = Examples.parse(CLEAN.replaceFirst("name.*", ""));
    assertThat(problem.name()).isEqualTo("test.toml");
    assertThat(problem.tuning().variant()).isEqualTo(1);
    assertThat(problem.initial().tokens()).isEqualTo(4);
    assertThat(problem.initial().z()).containsExactly(0, 0, 0);
    assertThat(HalfSpace.bounds(problem.constraints().states())).containsExactly(2, 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "plant.A=[[1,2,3],[4,5,6]] | plant.A is 2 x 3; it must be square",
        "plant.A=[[1,2],[3]] | plant.A has 1 number in row 2 but 2 in row 1",
        "plant.A=[[1,nan],[0,1]] | plant.A contains NaN",
        "plant.A=[[1,inf],[0,1]] | plant.A contains inf",
        "plant.A=[] | plant.A is empty",
        "plant.B=[[1],[2],[3]] | plant.B is 3 x 1; it needs 2 rows",
        "plant.time=continuous | plant.period is missing",
        "plant.time=sampled | write \"continuous\" or \"discrete\"",
        "plant.period=0 | plant.period is 0; it must be above 0",
        "cost.R=0 | cost.R is not positive definite",
        "cost.Q=[1,-1] | cost.Q is not positive semi-definite",
        "cost.Q=[[1,0.5],[0,1]] | cost.Q is not symmetric",
        "cost.Q=[1,2,3] | cost.Q is 1 x 3",
        "constraints.u_min=[0.5] | no steady state strictly inside",
        "constraints.Hu=[[1]] | constraints.hu is missing",
        "constraints.HX=[[1]] | could be constraints.Hx or constraints.hx",
        "bucket.cost=2.5 | rate = 2, cost = 5, size = 8",
        "bucket.rate=3 | bucket.rate is 3, above bucket.cost",
        "bucket.size=1 | bucket.size is 1, too small",
        "controller.horizon=1 | variant 1 needs at least the base period M = 2",
        "controller.variant=2 | controller.multi_step works with variant 1 only",
        "controller.bucket_weight=-1 | it must be 0 or more",
        "controller.horizn=5 | did you mean controller.horizon?",
        "plant.Q=5 | did you mean cost.Q?",
        "initial.tokens=5 | from 0 to 4",
        "initial.x=[1] | initial.x has 1 number; it needs 2",
        "initial.x | has no value"
      })
  void refusesWithKeyCauseAndMend(String override, String message) {
    assertThatThrownBy(() -> Examples.parse(CLEAN).overridden(override))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "R = 1 | R = -1 | test.toml:8: cost.R",
        "[cost] | [costs] | test.toml:7: \"costs.Q\" is an unknown key; did you mean cost.Q?",
        "R = 1 | R = 0,5 | test.toml:8: \"R = 0,5\" is not valid TOML",
        "R = 1 | q = 2 | cost.Q is also set at test.toml:7",
        "R = 1 | R = [[[[[[[[[[[[[[[[[[1 | test.toml:8: nested more than 16 deep"
      })
  void pointsAtTheLine(String clean, String written, String message) {
    assertThatThrownBy(() -> Examples.parse(CLEAN.replace(clean, written)))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.5 | .5",
        "0.5 | 5.E-1",
        "inf | Inf",
        "-0.25 | −0.25",
        "true | True",
        "[plant] | [PLANT]",
        "horizon | Horizon",
        "size = 4 | size = 4.0",
        "\"discrete\" | “discrete”"
      })
  void readsWhatPeopleType(String clean, String typed) {
    assertThat(Examples.parse(CLEAN.replace(clean, typed)).settings().toToml())
        .isEqualTo(Examples.parse(CLEAN).settings().toToml());
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void readsWhatWindowsSaves(String charset, boolean marked) throws IOException {
    String text = (marked ? "\uFEFF" : "") + CLEAN.replace("\n", "\r\n");
    Path file = Files.write(directory.resolve("p.toml"), text.getBytes(Charset.forName(charset)));
    assertThat(ProblemReader.read(file).settings().toToml())
        .isEqualTo(Examples.parse(CLEAN).settings().toToml());
  }

  @Test
  void refusesAnOversizedFile() throws IOException {
    Path file = Files.write(directory.resolve("p.toml"), " ".repeat(5 << 20).getBytes(UTF_8));
    assertThatThrownBy(() -> ProblemReader.read(file))
        .hasMessageContaining("larger than the limit");
  }

  @ParameterizedTest
  @MethodSource(Examples.ALL)
  void writtenSettingsReadBackExactly(String name) {
    Problem problem = Examples.problem(name, "name=\"a \\\"b\\\" \\\\ \\n # c\"");
    Problem again = Examples.parse(problem.settings().toToml());
    assertThat(again.name()).isEqualTo("a \"b\" \\ \n # c");
    assertThat(again.plant().a().toArray2()).isEqualTo(problem.plant().a().toArray2());
  }
}
