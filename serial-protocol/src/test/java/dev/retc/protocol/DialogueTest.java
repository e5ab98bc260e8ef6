package dev.retc.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The byte vectors of docs/protocol.md, which the firmware's test plays too. */
class DialogueTest {
  static final Configuration CONFIGURATION =
      new Configuration(
          10_000,
          false,
          30,
          new Configuration.Bucket(1, 3, 9, 6),
          List.of(new Configuration.Output(0, true, 0)),
          List.of(new Configuration.Input(false, 0), new Configuration.Input(true, 0)));

  private static List<String> lines(String... starts) throws IOException {
    return Files.readAllLines(Path.of(System.getProperty("retc.root", ".."), "docs/protocol.md"))
        .stream()
        .filter(line -> Arrays.stream(starts).anyMatch(line::matches))
        .toList();
  }

  private static byte[] hex(String line) {
    return HexFormat.ofDelimiter(" ").parseHex(line.substring("board ".length()));
  }

  @Test
  void linkSaysTheHostsPartAndUnderstandsTheBoards() throws IOException {
    Script script = new Script();
    lines("board 00.*").forEach(line -> script.answers.add(hex(line)));
    Link link = new Link(script);
    assertThat(link.greet()).isEqualTo(Abilities.ARDUINO);
    assertThat(link.configure(CONFIGURATION)).isEqualTo(712);
    link.arm();
    assertThat(link.next(true)).isEqualTo(Link.Event.SAMPLE);
    link.update(1, new long[] {-800});
    link.next(true);
    Sample sample = link.sample();
    assertThat(
            new long[] {
              sample.tick(), sample.tokens(), sample.duty(0), sample.reading(0), sample.reading(1)
            })
        .containsExactly(1, 4, -800, 512, -3);
    link.ping();
    assertThat(link.next(true)).isEqualTo(Link.Event.PONG);
    link.stop();
    link.next(true);
    assertThat(sample.armed()).isFalse();
    assertThat(script.written)
        .containsExactlyElementsOf(lines("host  00.*").stream().map(DialogueTest::hex).toList());
  }

  @Test
  void emulatedBoardSaysTheBoardsPart() throws IOException {
    EmulatedBoard board = new EmulatedBoard(Abilities.ARDUINO);
    byte[] buffer = new byte[256];
    board.transmit(buffer);
    List<String> dialogue = lines("host  00.*", "board 00.*", "tick");
    assertThat(dialogue).hasSizeGreaterThan(10);
    for (String line : dialogue) {
      if (line.startsWith("host")) {
        board.receive(hex(line), hex(line).length);
      } else if (line.equals("tick")) {
        board.tick();
        board.report(new long[] {512, -3});
      } else {
        byte[] said = Arrays.copyOf(buffer, board.transmit(buffer));
        // In CONFIGURED, the firmware's own delay differs.
        boolean configured = (hex(line)[2] & 0xFF) == Wire.CONFIGURED;
        assertThat(said).startsWith(configured ? Arrays.copyOf(hex(line), 4) : hex(line));
      }
    }
  }
}
