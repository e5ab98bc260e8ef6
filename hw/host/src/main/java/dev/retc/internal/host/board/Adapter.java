package dev.retc.internal.host.board;

import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Knows of the USB adapter that most often spoils a loop: an FTDI chip at its default latency. */
public final class Adapter {
  /** Round trips that the default timer of 16 ms gives. */
  private static final double LEAST_MICROS = 12_000;

  private static final double MOST_MICROS = 20_000;

  private static final int TIOCGSERIAL = 0x541E;
  private static final int TIOCSSERIAL = 0x541F;
  private static final int ASYNC_LOW_LATENCY = 1 << 13;

  /** Room for Linux's struct serial_struct, and the place of its flags among its integers. */
  private static final int SERIAL_STRUCT_INTS = 32;

  private static final int FLAGS = 4;

  private Adapter() {}

  /**
   * Sets the timer to 1 ms, on Linux. jSerialComm asks for that together with a change that only
   * root may make; by itself it needs no privilege. A port without such settings is left alone.
   */
  static void askForLowLatency(Libc libc, int file) {
    int[] settings = new int[SERIAL_STRUCT_INTS];
    if (libc.ioctl(file, new NativeLong(TIOCGSERIAL), (Object) settings) == 0) {
      settings[FLAGS] |= ASYNC_LOW_LATENCY;
      libc.ioctl(file, new NativeLong(TIOCSSERIAL), (Object) settings);
    }
  }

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
              "This looks like an FTDI adapter, which holds bytes back for 16 ms. Set its latency timer to 1 ms, as docs/hardware.md shows")
          .filter(unused -> roundTripMicros > LEAST_MICROS && roundTripMicros < MOST_MICROS);
    }
  }
}
