package dev.retc.internal.host.board;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLong;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  /** No pty has such settings, so a stand-in plays the driver. */
  @Test
  void lowLatencyIsAskedForWithNoOtherChange() {
    List<int[]> written = new ArrayList<>();
    InvocationHandler driver =
        (proxy, method, call) -> {
          int[] settings = (int[]) ((Object[]) call[2])[0];
          if (((NativeLong) call[1]).intValue() == 0x541E) {
            Arrays.setAll(settings, i -> i);
          } else if (((NativeLong) call[1]).intValue() == 0x541F) {
            written.add(settings.clone());
          }
          return 0;
        };
    Adapter.askForLowLatency(
        (Libc)
            Proxy.newProxyInstance(
                Libc.class.getClassLoader(), new Class<?>[] {Libc.class}, driver),
        3);
    assertThat(written).hasSize(1);
    assertThat(written.get(0)).startsWith(0, 1, 2, 3, 4 | 0x2000, 5, 6, 7, 8, 9, 10, 11);
  }

  @Test
  void withoutADriverTheRoundTripTells() {
    assertThat(Adapter.advice(directory, "COM3", 16_000).orElseThrow()).contains("FTDI");
    assertThat(Adapter.advice(directory, "COM3", 4000)).isEmpty();
  }
}
