package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.internal.problem.Problem;
import dev.retc.protocol.Counter;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import java.util.Random;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class FirmwareTest {
  private static final int CYCLES_PER_MICROSECOND = 16;

  /** The common suite, and what only a chip has. */
  abstract static class OnChip extends Conformance {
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
