package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.problem.Problem;
import dev.retc.protocol.Configuration;
import dev.retc.protocol.Counter;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.Sample;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What docs/protocol.md asks of every board. */
abstract class BoardRules {
  static final long SAFE = 100;
  private static final int LIFETIME = 8;

  Bench bench;
  Link link;

  abstract Bench benchFor(Problem problem);

  @AfterEach
  void closeBench() {
    if (bench != null) {
      bench.close();
    }
  }

  static Configuration configuration(long periodMicros, boolean immediate) {
    return new Configuration(
        periodMicros,
        immediate,
        LIFETIME,
        new Configuration.Bucket(1, 3, 5, 5),
        List.of(new Configuration.Output(0, true, SAFE)),
        List.of(new Configuration.Input(true, 0)));
  }

  void configure(boolean immediate) throws LinkException {
    bench = benchFor(Lab.example("dc-motor"));
    link = new Link(bench);
    link.greet();
    link.configure(configuration(10_000, immediate));
  }

  Sample next() {
    Link.Event event = Link.Event.PARTIAL;
    for (int i = 0; i < 20 && event != Link.Event.SAMPLE; i++) {
      event = link.next(true);
    }
    assertThat(event).isEqualTo(Link.Event.SAMPLE);
    return link.sample();
  }

  void arm(boolean immediate) throws LinkException {
    configure(immediate);
    next();
    link.arm();
    assertThat(next().armed()).isTrue();
    assertThat(link.sample().tick()).isZero();
  }

  Sample update(int ticksAhead, long duty) {
    link.update(link.sample().tick() + ticksAhead, new long[] {duty});
    return next();
  }

  @Test
  void outputIsSafeUntilArmedAndAfterAStop() throws LinkException {
    configure(false);
    next();
    assertThat(update(1, 500).count(Counter.REFUSED)).isEqualTo(1);
    assertThat(bench.duty()).isEqualTo(SAFE);
    link.arm();
    next();
    assertThat(update(1, -500).duty(0)).isEqualTo(-500).isEqualTo(bench.duty());
    link.stop();
    assertThat(next().armed()).isFalse();
    assertThat(bench.duty()).isEqualTo(SAFE);
  }

  @ParameterizedTest
  @CsvSource({"false, 1, 100", "true, 0, 700"})
  void updateWaitsForItsTickOnlyInTickMode(boolean immediate, int ahead, long beforeTheTick)
      throws LinkException {
    arm(immediate);
    link.update(ahead, new long[] {700});
    link.ping();
    assertThat(link.next(true)).isEqualTo(Link.Event.PONG);
    assertThat(bench.duty()).isEqualTo(beforeTheTick);
    assertThat(next().duty(0)).isEqualTo(700);
    assertThat(update(ahead - 1, 800).count(Counter.LATE)).isEqualTo(1);
    assertThat(bench.duty()).isEqualTo(700);
  }

  @Test
  void boardPolicesTheBucketAndTheRange() throws LinkException {
    arm(false);
    assertThat(update(1, 1600).count(Counter.REFUSED)).isEqualTo(1);
    assertThat(update(1, 1).tokens()).isEqualTo(3);
    assertThat(update(1, 2).tokens()).isEqualTo(1);
    assertThat(update(1, 3).count(Counter.REFUSED)).isEqualTo(2);
    assertThat(bench.duty()).isEqualTo(2);
    assertThat(update(1, 4).duty(0)).isEqualTo(4);
  }

  /** This is all that a board sees of a killed host. */
  @Test
  void updateExpiresAfterItsLifetimeAndTheNextTakesOver() throws LinkException {
    arm(false);
    update(1, 900);
    for (int i = 1; i < LIFETIME; i++) {
      assertThat(next().duty(0)).isEqualTo(900);
    }
    assertThat(next().count(Counter.EXPIRED)).isEqualTo(1);
    assertThat(bench.duty()).isEqualTo(SAFE);
    assertThat(update(1, 901).duty(0)).isEqualTo(901);
  }

  @Test
  void newHostFindsTheBoardAndMakesItSafe() throws LinkException {
    arm(false);
    update(1, 900);
    bench.idle(3);
    link = new Link(bench);
    link.greet();
    assertThat(bench.duty()).isEqualTo(SAFE);
    assertThatThrownBy(() -> link.configure(configuration(1050, false)))
        .hasMessageContaining("multiple of 100 us");
  }

  @Test
  void armWhileArmedChangesNothing() throws LinkException {
    arm(false);
    update(1, 900);
    link.arm();
    assertThat(next().tick()).isEqualTo(2);
    assertThat(link.sample().duty(0)).isEqualTo(900);
  }

  @Test
  void tokensRestWhileDisarmedAndCarryOverToTheNextArming() throws LinkException {
    arm(false);
    update(1, 1);
    assertThat(update(1, 2).tokens()).isEqualTo(1);
    link.stop();
    next();
    assertThat(next().tokens()).isEqualTo(1);
    link.arm();
    assertThat(next().tick()).isZero();
    assertThat(link.sample().tokens()).isEqualTo(1);
    assertThat(next().tokens()).isEqualTo(2);
  }

  @Test
  void firstLifetimeCountsFromTickZeroAndExpiresOnce() throws LinkException {
    arm(false);
    for (int tick = 1; tick < 3 * LIFETIME; tick++) {
      assertThat(next().count(Counter.EXPIRED)).isEqualTo(tick < LIFETIME ? 0 : 1);
    }
  }

  @Test
  void immediateUpdateLastsATickLonger() throws LinkException {
    arm(true);
    update(0, 900);
    for (int tick = 2; tick <= LIFETIME + 1; tick++) {
      assertThat(next().duty(0)).isEqualTo(tick <= LIFETIME ? 900 : SAFE);
    }
  }

  private void armWithDelay(int ticks) throws LinkException {
    configure(false);
    link.setDelay(ticks);
    link.arm();
    while (!next().armed()) {
      link.arm();
    }
  }

  @Test
  void updateIsKeptUntilTheTickThatItNames() throws LinkException {
    armWithDelay(4);
    link.update(4, new long[] {400});
    link.update(2, new long[] {200});
    link.update(2, new long[] {201});
    link.update(5, new long[] {500});
    assertThat(LongStream.range(0, 5).map(unused -> next().duty(0)))
        .containsExactly(SAFE, 200L, 200L, 400L, 400L);
    assertThat(link.sample().count(Counter.LATE)).isEqualTo(1);
    assertThat(link.sample().count(Counter.REFUSED)).isEqualTo(1);
    assertThat(update(0, 1).count(Counter.LATE)).isEqualTo(2);
  }

  @Test
  void keptUpdatesPayAtTheirTicksAndThenExpire() throws LinkException {
    armWithDelay(16);
    for (int tick = 14; tick <= 16; tick++) {
      link.update(tick, new long[] {tick});
    }
    for (int tick = 1; tick <= 15 + LIFETIME; tick++) {
      boolean inForce = tick >= 14 && tick < 15 + LIFETIME;
      assertThat(next().duty(0)).isEqualTo(inForce ? Math.min(tick, 15) : SAFE);
    }
    assertThat(link.sample().count(Counter.REFUSED)).isEqualTo(1);
  }

  @Test
  void stopDropsWhatIsKept() throws LinkException {
    armWithDelay(8);
    link.update(6, new long[] {600});
    link.stop();
    next();
    link.arm();
    for (int i = 0; i < 20; i++) {
      assertThat(next().duty(0)).isEqualTo(SAFE);
    }
  }

  @Test
  void delayIsRefusedOutOfTurnAndEndsWithItsConfiguration() throws LinkException {
    armWithDelay(3);
    assertThatThrownBy(() -> link.setDelay(4)).hasMessageContaining("before it is armed");
    link.configure(configuration(10_000, true));
    assertThatThrownBy(() -> link.setDelay(2)).hasMessageContaining("in tick mode");
    link.configure(configuration(10_000, false));
    assertThatThrownBy(() -> link.setDelay(17)).hasMessageContaining("1 to 16");
    link.arm();
    next();
    assertThat(update(2, 700).count(Counter.LATE)).isEqualTo(1);
  }

  private void send(int type, int sequence, ByteBuffer body) {
    byte[] frame = Frames.encode(type, sequence, body);
    bench.write(frame, frame.length);
  }

  /** Returns the next message of that type, from its body on. */
  private ByteBuffer receive(int type) {
    byte[] buffer = new byte[256];
    for (int i = 0; i < 20; i++) {
      for (ByteBuffer message : Frames.decode(buffer, bench.read(buffer, true))) {
        if ((message.get(0) & 0xFF) == type) {
          return message.position(2).slice().order(ByteOrder.LITTLE_ENDIAN);
        }
      }
    }
    throw new AssertionError("no message of type " + type);
  }

  @Test
  void unarmedOrMisshapenUpdateIsRefusedWhateverTickItNames() throws LinkException {
    configure(false);
    next();
    assertThat(update(7, 500).count(Counter.REFUSED)).isEqualTo(1);
    link.arm();
    next();
    send(4, 200, Frames.body().putInt(77).putShort((short) 5));
    assertThat(next().count(Counter.REFUSED)).isEqualTo(2);
    assertThat(link.sample().count(Counter.LATE)).isZero();
  }

  @Test
  void everyWholeFrameIsHeardAndSequenceNumbersWrap() throws LinkException {
    arm(false);
    int heardAt = 5;
    for (int sequence : new int[] {255, 0, 0}) {
      send(99, sequence, Frames.body());
      assertThat(receive(131).get(heardAt)).isEqualTo((byte) sequence);
    }
    byte[] damaged = Frames.encode(6, 42, Frames.body());
    damaged[3]++;
    bench.write(damaged, damaged.length);
    assertThat(receive(131).get(heardAt)).isZero();
    assertThat(next().count(Counter.REPEATED)).isEqualTo(1);
    assertThat(link.sample().count(Counter.DAMAGED)).isEqualTo(1);
  }

  @Test
  void bucketMustBeAbleToPayAndToBeCounted() throws LinkException {
    configure(false);
    int[][] buckets = {
      {0, 3, 5, 5, 3},
      {4, 3, 5, 5, 3},
      {1, 6, 5, 5, 3},
      {1, 3, 5, 6, 3},
      {1, 3, 1 << 31, 5, 3},
      {3, 3, 3, 0, 0}
    };
    for (int i = 0; i < buckets.length; i++) {
      ByteBuffer body = Frames.body().putInt(10_000).put((byte) 0).putInt(LIFETIME);
      Arrays.stream(buckets[i], 0, 4).forEach(body::putInt);
      send(2, 100 + i, body.putShort((short) 0));
      assertThat(receive(130).get()).isEqualTo((byte) buckets[i][4]);
    }
  }

  @Test
  void countersGoOnPastSixteenBits() throws LinkException {
    arm(false);
    byte[] junk = new byte[2000];
    for (int i = 0; i < junk.length; i += 2) {
      junk[i] = 1;
    }
    for (int round = 0; round < 70; round++) {
      bench.write(junk, junk.length);
      for (int i = 0; i < 8; i++) {
        next();
      }
    }
    assertThat(link.sample().count(Counter.DAMAGED)).isGreaterThan(1 << 16);
  }
}
