package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLong;
import dev.retc.internal.host.board.Libc;
import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.Abilities;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What lies between the host and the firmware: the port, the USB chip and the bootloader. */
class UsbBoardTest {
  @ParameterizedTest
  @CsvSource({
    "uno, optiboot/optiboot_atmega328, 0",
    "mega, stk500v2/stk500boot_v2_mega2560, 0",
    "mega, stk500v2/stk500boot_v2_mega2560, 1"
  })
  void greetingOutlastsTheBootloaderEvenAfterAStrayByte(
      String board, String bootloader, int strayBytes) throws LinkException {
    String hex = "/usr/share/arduino/hardware/arduino/avr/bootloaders/" + bootloader + ".hex";
    try (RigBench rig = new RigBench(Lab.example("rc-circuit"), board, "--bootloader", hex)) {
      rig.write(new byte[] {1}, strayBytes);
      assertThat(new Link(rig).greet()).isEqualTo(Abilities.ARDUINO);
    }
  }

  @Test
  void portIsMarkedExclusive() {
    try (RigBench rig = new RigBench(Lab.example("rc-circuit"), "uno")) {
      Libc libc = Libc.onLinux().orElseThrow();
      int[] exclusive = {0};
      // Only root can open it now, and ask with TIOCGEXCL.
      int file = libc.open(rig.port, 0x100);
      libc.ioctl(file, new NativeLong(0x80045440L), (Object) exclusive);
      libc.close(file);
      assertThat(file < 0 || exclusive[0] == 1).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"rc-circuit, 16u2, 0.003, 3", "dc-motor, ftdi, 0.01, 2"})
  void delayLetsAShortPeriodThroughTheChip(String example, String chip, double period, int delay)
      throws LinkException {
    Problem problem =
        Lab.example(
            example, "plant.period=" + period, "hardware.delay=" + delay, "initial.recover=true");
    try (RigBench rig = new RigBench(problem, "uno", "--usb", chip)) {
      Lab lab = new Lab(problem, rig);
      assertThat(lab.run(400)).as(lab.explanation).isEqualTo(Ending.DONE);
      assertThat(lab.exchange.total(Total.CHECKED_UPDATES)).isGreaterThan(10);
      assertThat(
              Stream.of(Total.LATE_UPDATES, Total.LOST_UPDATES, Total.SKIPPED_STEPS)
                  .map(lab.exchange::total))
          .containsOnly(0L);
    }
  }

  @Test
  void motorSettlesOverARadio() throws LinkException {
    Problem problem = Lab.example("radio");
    try (RigBench rig = new RigBench(problem, "uno", "--usb", "radio")) {
      Lab lab = new Lab(problem, rig);
      assertThat(lab.run(400)).as(lab.explanation).isEqualTo(Ending.DONE);
      assertThat(lab.exchange.total(Total.LATE_UPDATES)).isZero();
      assertThat(lab.exchange.total(Total.LOST_SAMPLES)).isBetween(15L, 80L);
      assertThat(lab.exchange.total(Total.LOST_UPDATES)).isPositive();
      assertThat(lab.rows())
          .filteredOn(row -> row.step.k > 320)
          .isNotEmpty()
          .allMatch(row -> Math.abs(row.step.y[0] + 0.3) < 0.03);
    }
  }

  /** The periods that docs/hardware.md gives for each USB chip. */
  @ParameterizedTest
  @CsvSource({
    "none, 0.003, DONE",
    "16u2, 0.007, DONE",
    "16u2, 0.002, MISSING",
    "ftdi, 0.005, MISSING",
    "ftdi, 0.018, DONE"
  })
  void usbChipSetsTheShortestPeriod(String chip, double period, Ending ending)
      throws LinkException {
    Problem problem = Lab.example("rc-circuit", "plant.period=" + period, "initial.recover=true");
    try (RigBench rig = new RigBench(problem, "uno", "--usb", chip)) {
      Lab lab = new Lab(problem, rig);
      assertThat(lab.run(300)).isEqualTo(ending);
      assertThat(lab.exchange.total(Total.LATE_UPDATES) == 0).isEqualTo(ending == Ending.DONE);
    }
  }
}
