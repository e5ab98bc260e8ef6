package dev.retc.internal.host.board;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The calls of the C library that the host uses, under their own names. */
@SuppressWarnings("checkstyle:MethodName")
public interface Libc extends Library {
  /** Returns the library, unless this is not Linux or it is out of reach. */
  static Optional<Libc> onLinux() {
    return Platform.isLinux() ? onUnix() : Optional.empty();
  }

  /** The same, on any Unix. */
  static Optional<Libc> onUnix() {
    try {
      return Platform.isWindows()
          ? Optional.empty()
          : Optional.of(Native.load(Platform.C_LIBRARY_NAME, Libc.class));
    } catch (LinkageError e) {
      return Optional.empty();
    }
  }

  int sched_setscheduler(int thread, int policy, int[] priority) throws LastErrorException;

  int sched_getaffinity(int thread, NativeLong bytes, byte[] mask) throws LastErrorException;

  int sched_setaffinity(int thread, NativeLong bytes, byte[] mask) throws LastErrorException;

  int mlockall(int flags) throws LastErrorException;

  int open(String path, int flags);

  int ioctl(int file, NativeLong request, Object... arguments);

  int close(int file);

  @Nullable Pointer signal(int number, Pointer handler);

  int tcgetpgrp(int file);

  int getpgrp();
}
