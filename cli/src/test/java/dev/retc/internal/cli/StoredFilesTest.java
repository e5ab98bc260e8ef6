package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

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
    "v1-dc-motor, 2350.0021840264944",
    "v2-dc-motor, 2252.1129194895293"
  })
  void opensInTheLibraryAndInTheCommand(String name, double cost) throws IOException {
    Path file = Result.ROOT.resolve("cli/src/test/resources/stored/" + name + ".retc");
    CompiledController compiled = CompiledController.load(file);
    Controller controller = compiled.newController();
    assertThat(controller.step(new double[compiled.outputs()]).status()).isEqualTo(Status.OPTIMAL);
    assertThat(Result.of("simulate", file, "--json").json().get("cost").asDouble())
        .isCloseTo(cost, withinPercentage(1e-4));
  }
}
