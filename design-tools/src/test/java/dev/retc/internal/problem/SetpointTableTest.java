package dev.retc.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SetpointTableTest {
  @Test
  void setpointsComeFromACsvFileByTimeAndName(@TempDir Path directory) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("ramp.csv"),
            "Time of the batch\n\nTime [s];temperature [°C]\n0;30,5\n5;nan\n20;40\n");
    Problem problem = Examples.problem("heater", "scenario.setpoint='" + file + "'");
    Files.delete(file);
    assertThat(Examples.parse(problem.settings().toToml()).scenario().setpoints())
        .extracting(event -> event.step() + " " + event.value()[0])
        .containsExactly("0 30.5", "3 NaN", "10 40.0");
    Files.writeString(file, "t,T\n4,50\n");
    assertThat(
            Examples.problem("heater", "plant.outputs=['T']", "scenario.setpoint='" + file + "'")
                .scenario()
                .setpoints()
                .get(0)
                .value())
        .containsExactly(50);
    Files.writeString(file, "step,tmep\n0,1\n");
    assertThatThrownBy(() -> Examples.problem("heater", "scenario.setpoint='" + file + "'"))
        .hasMessageContainingAll("\"tmep\"", "temperature");
  }

  @Test
  void longTableIsSavedPackedAndReadsBackExactly(@TempDir Path directory) throws IOException {
    Path file =
        Files.write(
            directory.resolve("long.csv"),
            IntStream.rangeClosed(-1, 20_000)
                .mapToObj(k -> k < 0 ? "step,y" : k + "," + Math.sqrt(k))
                .toList());
    Settings settings = Examples.problem("heater", "scenario.setpoint='" + file + "'").settings();
    Events events = Examples.parse(settings.toToml()).scenario().setpoints();
    assertThat(events)
        .hasSize(20_001)
        .allMatch(event -> event.value()[0] == Math.sqrt((double) event.step()));
    assertThat(settings.toShortToml()).contains("a table of 20001 rows").hasSizeLessThan(1000);
    assertThatThrownBy(
            () -> Examples.parse(settings.toToml().replaceFirst("(packed = .{99}).{4}", "$1")))
        .hasMessageContaining("damaged");
  }
}
