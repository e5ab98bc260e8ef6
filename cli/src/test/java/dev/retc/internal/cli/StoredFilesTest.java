package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Status;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Controllers that a release saved must keep opening. Never write these samples again. */
class StoredFilesTest {
  @ParameterizedTest
  @CsvSource({
    "v1-two-mass-spring-constrained, 1675.3911532640825",
    "v1-dc-motor, 2350.1813239580256",
    "v2-dc-motor, 2533.777887633946",
    "v3-heater, 24.947582715767204"
  })
  void opensInTheLibraryAndInTheCommand(String name, double cost) throws IOException {
    Path file = stored(name);
    CompiledController compiled = CompiledController.load(file);
    Controller controller = compiled.newController();
    assertThat(controller.step(new double[compiled.outputs()]).status()).isEqualTo(Status.OPTIMAL);
    assertThat(Result.of("simulate", file, "--json").json().get("cost").asDouble())
        .isCloseTo(cost, withinPercentage(1e-4));
  }

  /**
   * With no tail, the crane cost 49,777 in the release that saved it. The least is 33,340. The
   * motors' first moves cost 728.1 and 741.4. Their second ones hang on the tokens that are left.
   */
  @ParameterizedTest
  @CsvSource({
    "v1-crane, 500, 36500",
    "v1-crane-with-tail, 500, 34500",
    "v1-dc-motor, 250, 728.1",
    "v2-dc-motor, 250, 741.4"
  })
  void movesNoWorseThanWhenItWasSaved(String name, int steps, double most) throws IOException {
    JsonNode result = Result.of("simulate", stored(name), "--steps", steps, "--json").json();
    assertThat(result.get("cost").asDouble()).isLessThan(most);
    assertThat(result.get("violations").asLong()).isZero();
  }

  private static Path stored(String name) {
    return Result.ROOT.resolve("cli/src/test/resources/stored/" + name + ".retc");
  }
}
