package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands against the rig in real time, dressed as the boards that people own. */
@Timeout(300)
class RealBoardsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"uno, optiboot/optiboot_atmega328", "mega, stk500v2/stk500boot_v2_mega2560"})
  void probeAndRunConnectThroughTheBootloader(String board, String bootloader) throws IOException {
    String hex = "/usr/share/arduino/hardware/arduino/avr/bootloaders/" + bootloader + ".hex";
    try (Rig rig = new Rig(directory, board, "--bootloader", hex, "--usb", "16u2")) {
      assertThat(
              Result.of("probe", "--port", rig.port, "--samples", 2, "--json").json().get("analog"))
          .hasSize(6);
      List<String> run =
          new ArrayList<>(
              List.of("run", Rig.PROBLEM, "--port", rig.port, "--steps", "20", "--json"));
      run.addAll(Rig.SLOW);
      JsonNode totals = Result.of(run.toArray()).json();
      assertThat(totals.get("steps").asInt()).isEqualTo(20);
      assertThat(totals.get("allocated_bytes").asInt()).isZero();
    }
  }

  @Test
  void roundTripLongerThanThePeriodIsRefusedBeforeArming() throws IOException {
    try (Rig rig = new Rig(directory, "uno", "--usb", "ftdi")) {
      Result.of("run", Rig.PROBLEM, "--port", rig.port, "--set", "plant.period=0.005")
          .assertFails(1, "every update would be late. Set hardware.delay = ");
      assertThat(rig.duty()).isZero();
    }
  }
}
