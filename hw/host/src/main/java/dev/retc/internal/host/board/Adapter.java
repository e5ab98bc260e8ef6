package dev.retc.internal.host.board;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Knows of the USB adapter that most often spoils a loop: an FTDI chip at its default latency. */
public final class Adapter {
  /** Round trips that the default timer of 16 ms gives. */
  private static final double LEAST_MICROS = 12_000;

  private static final double MOST_MICROS = 20_000;

  private Adapter() {}

  /** Says how to shorten the round trip, if the port's driver or its timing shows such a chip. */
  public static Optional<String> advice(String port, double roundTripMicros) {
    return advice(Path.of("/sys/class/tty"), port, roundTripMicros);
  }

  static Optional<String> advice(Path ttys, String port, double roundTripMicros) {
    try {
      Path timer = ttys.resolve(Path.of(port).toRealPath().getFileName() + "/device/latency_timer");
      int millis = Integer.parseInt(Files.readString(timer).strip());
      return Optional.of(
              "This FTDI adapter holds bytes back for %d ms. Mend that with: echo 1 | sudo tee %s"
                  .formatted(millis, timer))
          .filter(unused -> millis > 1);
    } catch (IOException | IllegalArgumentException noTimer) {
      return Optional.of(
              "This looks like an FTDI adapter, which holds bytes back for 16 ms. Set its latency timer to 1 ms, as docs/lab.md shows")
          .filter(unused -> roundTripMicros > LEAST_MICROS && roundTripMicros < MOST_MICROS);
    }
  }
}
