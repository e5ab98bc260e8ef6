package dev.retc.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.internal.design.Design;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class AllocationTest {
  @ParameterizedTest
  @CsvSource({
    "-Xmixed, 30000, two-mass-spring-constrained, controller.horizon=12",
    // Without inlining, every method that runs often asks for the optimising compiler itself.
    "-XX:-Inline, 30000, two-mass-spring-constrained, controller.horizon=12",
    "-Xint, 1200, two-mass-spring-constrained, controller.horizon=8",
    "-Xmixed, 30000, batch-reactor-constrained, controller.horizon=14",
    "-Xint, 300, two-mass-spring-constrained, controller.horizon=20",
    "-Xint, 1200, batch-reactor-constrained, controller.horizon=8",
    "-XX:-Inline, 30000, two-mass-spring-constrained, controller.expected_noise=0.01 controller.expected_loss=0.1",
    "-Xint, 1200, batch-reactor-constrained, controller.expected_noise=0.01 controller.expected_loss=0.1 controller.send_cost=0.1",
    "-Xint, 500, two-mass-spring-constrained, controller.disturbance_max=1e-4",
    "-XX:-Inline, 20000, two-mass-spring-constrained, terminal.set=ellipsoid",
    "-XX:-Inline, 20000, batch-reactor-constrained, controller.recovery=stability",
    "-Xint, 700, two-mass-spring-constrained, plant.delay=0.15 plant.Bd='[0;0;0;1]' controller.preview=true",
    "-XX:-Inline, 12000, two-mass-spring-constrained, plant.Bd='[0;0;0;1]' controller.preview=true",
    "-Xint, 1200, two-mass-spring-constrained, controller.multi_step=true"
  })
  void decisionsAllocateNothing(
      String mode, int count, String name, String override, @TempDir Path directory)
      throws IOException {
    Path file = directory.resolve("controller.retc");
    Design.of(Examples.problem(name, override.split(" "))).compile().save(file);
    Process probe =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                mode,
                "-cp",
                System.getProperty("java.class.path"),
                AllocationProbe.class.getName(),
                file.toString(),
                String.valueOf(count),
                "1.5")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    List<String> lines = new String(probe.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(lines.get(0)).isEqualTo("0");
    assertThat(lines.get(1))
        .contains("OPTIMAL", " FEASIBLE", "INFEASIBLE", "RELAXED", "UNKNOWN", "INVALID");
  }
}
