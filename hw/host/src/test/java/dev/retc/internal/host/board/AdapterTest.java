package dev.retc.internal.host.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdapterTest {
  @TempDir Path directory;

  @Test
  void driversTimerIsReadAndNamed() throws IOException {
    String port = Files.createFile(directory.resolve("ttyUSB7")).toString();
    Path ttys = directory.resolve("tty");
    Path timer = Files.createDirectories(ttys.resolve("ttyUSB7/device")).resolve("latency_timer");
    Files.writeString(timer, "16\n");
    assertThat(Adapter.advice(ttys, port, 0).orElseThrow())
        .contains("16 ms", "echo 1 | sudo tee " + timer);
    Files.writeString(timer, "1\n");
    assertThat(Adapter.advice(ttys, port, 16_000)).isEmpty();
  }

  @Test
  void withoutADriverTheRoundTripTells() {
    assertThat(Adapter.advice(directory, "COM3", 16_000).orElseThrow()).contains("FTDI");
    assertThat(Adapter.advice(directory, "COM3", 4000)).isEmpty();
  }
}
