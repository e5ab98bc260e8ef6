package dev.retc.internal.host.loop;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import dev.retc.internal.host.board.Libc;
import java.util.BitSet;

/** Asks Linux for what the calling thread needs to keep time, and says what it got. */
final class RealTime {

  private static final int THIS_THREAD = 0;
  private static final int SCHED_FIFO = 1;

  /**
   * Above the 50 of the kernel's threaded interrupts. The loop sleeps in between, so they still
   * run.
   */
  private static final int PRIORITY = 80;

  private static final int MCL_CURRENT = 1;
  private static final int MASK_BYTES = 128;

  private RealTime() {}

  /** Takes the given CPU, or for a negative number the last that the process may use. */
  static String request(int cpu) {
    return Libc.onLinux()
        .map(libc -> request(libc, cpu))
        .orElse("ordinary scheduling, as Linux's C library is out of reach");
  }

  private static String request(Libc libc, int cpu) {
    try {
      NativeLong bytes = new NativeLong(MASK_BYTES);
      byte[] mask = new byte[MASK_BYTES];
      libc.sched_getaffinity(THIS_THREAD, bytes, mask);
      int chosen = cpu < 0 ? BitSet.valueOf(mask).length() - 1 : cpu;
      byte[] only = new byte[MASK_BYTES];
      if (chosen / 8 < MASK_BYTES) {
        only[chosen / 8] = (byte) (1 << (chosen % 8));
      }
      return String.join(
          ", ",
          attempt(
              () -> libc.mlockall(MCL_CURRENT),
              "memory locked",
              "memory not locked (see ulimit -l)"),
          attempt(
              () -> libc.sched_setaffinity(THIS_THREAD, bytes, only),
              "on CPU " + chosen,
              "not bound to CPU " + chosen),
          attempt(
              () -> libc.sched_setscheduler(THIS_THREAD, SCHED_FIFO, new int[] {PRIORITY}),
              "SCHED_FIFO " + PRIORITY,
              "no SCHED_FIFO (see ulimit -r)"));
    } catch (LastErrorException e) {
      return "ordinary scheduling, as the CPUs cannot be listed";
    }
  }

  private static String attempt(Runnable call, String granted, String refused) {
    try {
      call.run();
      return granted;
    } catch (LastErrorException e) {
      return refused;
    }
  }
}
