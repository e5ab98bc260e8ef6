package dev.retc.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import org.junit.jupiter.api.Test;

class HandshakeTest {
  private final Script script = new Script();
  private final Link link = new Link(script);

  @Test
  void outlastsTheBootloader() throws LinkException {
    FrameWriter writer = new FrameWriter();
    Abilities.ARDUINO.write(writer.begin(Wire.ABILITIES));
    script.answers.addAll(Collections.nCopies(25, new byte[0]));
    script.answers.add(new byte[] {0x14, 0x10, -1});
    script.answers.add(Script.bytes(writer));
    assertThat(link.greet()).isEqualTo(Abilities.ARDUINO);
    assertThat(script.written).hasSizeGreaterThan(1);
  }

  @Test
  void greetingFromBeforeTheResetDoesNotTrapTheBootloader() throws LinkException {
    FrameWriter writer = new FrameWriter();
    Abilities.ARDUINO.write(writer.begin(Wire.ABILITIES));
    byte[] greeting = Script.bytes(writer);
    script.answers.add(greeting);
    // Three seconds of requests, and the five of silence that end the bootloader.
    script.answers.addAll(Collections.nCopies(80, new byte[0]));
    script.answers.add(greeting);
    script.answers.add(Script.bytes(writer.begin(Wire.CONFIGURED).put(0, 1).put(712, 2)));
    link.greet();
    assertThat(link.configure(DialogueTest.CONFIGURATION)).isEqualTo(712);
    assertThat(script.written).as("HELLO, ten requests and a last one").hasSize(12);
  }

  @Test
  void namesAnotherVersion() {
    script.answers.add(Script.bytes(new FrameWriter().begin(Wire.ABILITIES).put(2, 1)));
    assertThatThrownBy(link::greet)
        .isInstanceOf(LinkException.class)
        .hasMessageContaining("version 2");
  }

  @Test
  void tellsAWrongDeviceFromASilentOne() {
    assertThatThrownBy(link::greet).hasMessageContaining("no retc board answers");
    script.answers.add("$GPGGA,123519,4807.038,N\r\n\0".getBytes(US_ASCII));
    assertThatThrownBy(link::greet).hasMessageContaining("does not speak the retc protocol");
  }

  @Test
  void missingPortIsNotSwappedForAnother() {
    assertThatThrownBy(() -> SerialTransport.open("/no/such/null", 500_000))
        .hasMessageContaining("there is no port /no/such/null");
  }
}
