package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.protocol.Counter;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The common suite, and what only a chip has. */
abstract class OnChip extends Mishaps {
  private static final int CYCLES_PER_MICROSECOND = 16;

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
    // The figure that docs/hardware.md quotes.
    System.out.println("worst latch: " + rig.worstLatchCycles() + " cycles");
    assertThat(rig.worstLatchCycles()).isBetween(1L, 10L * CYCLES_PER_MICROSECOND);
  }
}
