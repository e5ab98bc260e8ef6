package dev.retc.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  @TempDir Path directory;

  private Path table(String text) throws IOException {
    return Files.writeString(
        directory.resolve("table.csv"), text.replace('/', '\n').replace('÷', '/'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scenario.setpoint | time [s],angle [deg]/0.1,90 | \"angle\" in \"deg\", but the model has \"angle [rad]\"",
        "scenario.setpoint | step,y1 (°)/1,90 | \"y1\" in \"°\"",
        "scenario.setpoint | time [ms],angle/100,1 | time in \"ms\"",
        "scenario.setpoint | step [s],angle/1,1 | step in \"s\"",
        "initial.x | angle [rad],speed [rpm]/0.5,1.5 | \"speed\" in \"rpm\"",
        "constraints.u_max | voltage [mV]/6000 | \"voltage\" in \"mV\"",
        "plant.A | ,angle [deg],speed [deg÷s]/a,0,1/b,0,-16 | \"angle\" in \"deg\""
      })
  void unitThatDiffersFromTheModelsIsRefusedByName(String key, String text, String message)
      throws IOException {
    Path file = table(text);
    assertThatThrownBy(() -> Examples.problem("dc-motor", key + "='" + file + "'"))
        .hasMessageContainingAll(key, message);
  }

  @ParameterizedTest
  @CsvSource({
    "radians, rad, true", "degC, °C, true", "℃, °C, true", "Volts, V, true", "m/s², m / s^2, true",
        "RPM, rpm, true", "µm, um, true",
    "'', rad, true", "deg, '', true", "°F, °C, false", "K, °C, false", "mV, MV, false",
        "rad/s, rad, false", "mm, m, false"
  })
  void spellingsOfOneUnitAgree(String written, String model, boolean agree) {
    assertThat(Heading.of("y [" + written + "]").isIn(model)).isEqualTo(agree);
  }

  @Test
  void matrixMayBeLabelledWithRatesOfItsUnits() throws IOException {
    Path file = table(",angle [rad],speed [rad÷s]/angle [rad÷s],0,1/speed [rad÷s^2],0,-12");
    assertThat(Examples.problem("dc-motor", "plant.A='" + file + "'").plant().a().get(1, 1))
        .isEqualTo(-12);
  }

  @Test
  void statesFileHasItsUnitsChecked() throws IOException {
    Problem motor = Examples.problem("dc-motor");
    assertThat(StatesFile.read(table("k,tokens,x1 [rad],x2,w1 [V]/0,3,0.5,0,1"), motor).get(0).z())
        .containsExactly(0.5, 0, 1);
    Path wrong = table("k,tokens,x1 [deg],x2,w1/0,3,30,0,1");
    assertThatThrownBy(() -> StatesFile.read(wrong, motor))
        .hasMessageContaining("\"x1\" in \"deg\"");
  }
}
