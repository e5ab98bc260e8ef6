package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLong;
import dev.retc.internal.host.board.Libc;
import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.Abilities;
import dev.retc.protocol.Counter;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirmwareTest {
  private static final int CYCLES_PER_MICROSECOND = 16;

  /** The common suite, and what only a chip has. */
  abstract static class OnChip extends Mishaps {
    @Override
    Lab motorAboutToWrap() throws IOException {
      Lab lab = motorWithEncoder(COUNT, 100 * COUNT);
      // The firmware brings its count up to date at a tick, so it needs one first.
      link = new Link(bench);
      link.greet();
      link.configure(configuration(10_000, false));
      next();
      ((RigBench) bench).setUpperCounts(0x7FFF);
      return lab;
    }

    @Test
    void watchdogTurnsAHungBoardOff() throws LinkException {
      arm(false);
      update(1, 900);
      ((RigBench) bench).command("hang");
      bench.idle(1);
      assertThat(link.next(true)).isEqualTo(Link.Event.RESET);
      assertThat(bench.duty()).isZero();
    }

    /** The line never rests in either direction, and both encoders count at full speed. */
    @Test
    void latchIsWithinTenMicrosecondsOfItsTickUnderFullLoad() throws LinkException {
      configure(false);
      RigBench rig = (RigBench) bench;
      link.configure(configuration(1000, false));
      rig.command("spin");
      link.arm();
      Random random = new Random(1);
      byte[] noise = new byte[60];
      for (int i = 0; i < 3000; i++) {
        next();
        link.update(link.sample().tick() + 1, new long[] {i % 1500});
        random.nextBytes(noise);
        rig.write(noise, 25 + i % 8);
      }
      assertThat(link.sample().count(Counter.DAMAGED)).isGreaterThan(1000);
      assertThat(link.sample().reading(0)).isGreaterThan(100_000);
      // The figure that docs/lab.md quotes.
      System.out.println("worst latch: " + rig.worstLatchCycles() + " cycles");
      assertThat(rig.worstLatchCycles()).isBetween(1L, 10L * CYCLES_PER_MICROSECOND);
    }
  }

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

  /** The periods that docs/lab.md gives for each USB chip. */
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

  @Nested
  class Uno extends OnChip {
    @Override
    Bench benchFor(Problem problem) {
      return new RigBench(problem, "uno");
    }
  }

  @Nested
  class Mega extends OnChip {
    @Override
    Bench benchFor(Problem problem) {
      return new RigBench(problem, "mega");
    }
  }
}
