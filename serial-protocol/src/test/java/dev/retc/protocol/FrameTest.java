package dev.retc.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class FrameTest {
  private final Random random = new Random(1);
  private final FrameWriter writer = new FrameWriter();
  private final FrameReader reader = new FrameReader();

  private int messagesIn(byte[] bytes) {
    int count = 0;
    for (byte next : bytes) {
      count += reader.accept(next) ? 1 : 0;
    }
    return count;
  }

  @Test
  void crcIsThatOfZip() {
    byte[] bytes = new byte[100];
    random.nextBytes(bytes);
    CRC32 crc = new CRC32();
    crc.update(bytes);
    assertThat(Wire.crc(bytes, 100)).isEqualTo((int) crc.getValue());
  }

  @Test
  void bodiesOfEveryLengthSurviveWithAndWithoutZeros() {
    for (int length = 0; length <= Wire.LONGEST_MESSAGE - Wire.HEADER_BYTES; length++) {
      for (int least : new int[] {0, 1}) {
        int[] body = random.ints(length, least, 4).toArray();
        writer.begin(7);
        Arrays.stream(body).forEach(value -> writer.put(value, 1));
        byte[] frame = Script.bytes(writer);
        assertThat(frame.length).isLessThanOrEqualTo(Wire.frameBytes(length));
        assertThat(messagesIn(frame)).isEqualTo(1);
        int[] read = new int[reader.remaining()];
        Arrays.setAll(read, unused -> (int) reader.unsigned(1));
        assertThat(read).isEqualTo(body);
      }
    }
  }

  @Test
  void noneOfAMillionDamagedFramesPassesAndTheNextGoodOneDoes() {
    int wrong = 0;
    for (int i = 0; i < 1_000_000; i++) {
      wrong +=
          messagesIn(damaged(Script.bytes(writer.begin(Wire.UPDATE).put(random.nextLong(), 8))));
      wrong += reader.accept((byte) 0) ? 1 : 0;
      boolean recovered = messagesIn(Script.bytes(writer.begin(Wire.UPDATE).put(i, 4))) == 1;
      wrong += recovered && reader.unsigned(4) == i ? 0 : 1;
    }
    assertThat(wrong).isZero();
    assertThat(reader.damaged).isGreaterThan(900_000);
  }

  private byte[] damaged(byte[] frame) {
    int at = 1 + random.nextInt(frame.length - 2);
    switch (random.nextInt(4)) {
      case 0 -> frame[at] ^= (byte) (1 + random.nextInt(255));
      case 1 -> System.arraycopy(frame, at + 1, frame, at, frame.length - at - 1);
      case 2 -> Arrays.fill(frame, at, frame.length, (byte) 0);
      default -> {
        byte[] noise = new byte[random.nextInt(random.nextInt(100) == 0 ? 3000 : 60)];
        random.nextBytes(noise);
        for (int i = 0; i < noise.length && noise.length > 1000; i++) {
          noise[i] |= 1;
        }
        return noise;
      }
    }
    return frame;
  }

  @Test
  void nonsenseBehindAValidCrcHarmsNeitherEnd() {
    EmulatedBoard board = new EmulatedBoard(Abilities.ARDUINO);
    Script script = new Script();
    Link link = new Link(script);
    for (int i = 0; i < 100_000; i++) {
      writer.begin(random.nextInt(8) + (random.nextBoolean() ? 0x80 : 0));
      random.ints(random.nextInt(50), 0, 3).forEach(value -> writer.put(value, 1));
      byte[] frame = Script.bytes(writer);
      board.receive(frame, frame.length);
      board.tick();
      assertThat(board.duty(0)).isBetween(-1599L, 1599L);
      script.answers.add(frame);
      assertThat(link.next(false)).isNotIn(Link.Event.CLOSED, Link.Event.SILENCE);
    }
  }
}
