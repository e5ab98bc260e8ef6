package dev.retc.internal.host.supervisor;

import com.sun.jna.Pointer;
import dev.retc.internal.host.board.Libc;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** Keeps a run going as a background job of a terminal. */
public final class JobControl {
  private static final Optional<Libc> LIBC = Libc.onUnix();
  private static final int SIGTTIN = 21;
  private static final int SIG_IGN = 1;
  private static final int STANDARD_ERROR = 2;
  private static final long RETRY_NANOS = 200_000_000;

  private JobControl() {}

  /** Whether the terminal is another job's to draw on. */
  public static boolean isBackground() {
    return LIBC.map(
            libc -> {
              int owner = libc.tcgetpgrp(STANDARD_ERROR);
              return owner > 0 && owner != libc.getpgrp();
            })
        .orElse(false);
  }

  /**
   * Returns standard input. Reading it in the background would stop the whole job, loop included;
   * this waits for the foreground instead.
   */
  public static InputStream standardInput() {
    LIBC.ifPresent(libc -> libc.signal(SIGTTIN, Pointer.createConstant(SIG_IGN)));
    return new FilterInputStream(System.in) {
      @Override
      public int read(byte[] bytes, int offset, int length) {
        while (true) {
          try {
            return super.read(bytes, offset, length);
          } catch (IOException inBackground) {
            LockSupport.parkNanos(RETRY_NANOS);
          }
        }
      }
    };
  }
}
