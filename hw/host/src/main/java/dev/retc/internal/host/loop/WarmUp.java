package dev.retc.internal.host.loop;

import dev.retc.core.Controller;
import dev.retc.internal.host.board.Libc;
import dev.retc.internal.host.board.VirtualBoard;
import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.Transport;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs everything that the loop will run, faults included, so that the JIT is done before arming.
 */
final class WarmUp {
  /** In each round. The JIT optimises a method after 5,000 calls. */
  private static final int LOOP_STEPS = 10_000;

  private static final int IDLE_READS = 3000;
  private static final int ROUNDS = 2;
  private static final long PAUSE_NANOS = 80_000_000;
  private static final int MOST_PAUSES = 40;

  private static final int TIMINGS = 101;

  private WarmUp() {}

  /**
   * Warms the solver and the loop side by side, since each mostly waits for the JIT. Returns the
   * microseconds of a decision that has no time for a search.
   */
  static double solverAndLoop(Job.ClosedLoop job) throws LinkException {
    Controller controller = job.compiled().newController();
    CompletableFuture<Void> solver =
        CompletableFuture.runAsync(controller::warmUp, WarmUp::inBackground);
    loop(job);
    // Loaded here because there is time to spare.
    Libc.onLinux();
    solver.join();
    return fallbackMicros(job.problem(), controller);
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }

  private static double fallbackMicros(Problem problem, Controller controller) {
    controller.setTimeLimit(0);
    long[] nanos = new long[TIMINGS];
    for (int i = 0; i < nanos.length; i++) {
      long start = System.nanoTime();
      problem.initial().recoverWith(controller);
      nanos[i] = System.nanoTime() - start;
    }
    // The median, so that a busy moment of the machine refuses no run.
    Arrays.sort(nanos);
    return nanos[TIMINGS / 2] / 1e3;
  }

  /** Runs the loop against a virtual board of its own, on a line that stalls and garbles. */
  static void loop(Job job) throws LinkException {
    Job hardy =
        job instanceof Job.ClosedLoop closed
            ? new Job.ClosedLoop(job.problem().with(Keys.RECOVER.is(true)), closed.compiled())
            : job;

    // The JIT takes on more methods once its queue is empty, so it is given rounds with pauses.
    for (int round = 0; round < ROUNDS; round++) {
      runOnce(hardy, LOOP_STEPS);
      awaitQuietJit();
    }
  }

  /** Links the transport's native code and compiles its methods, discarding whatever has come. */
  static void line(Transport transport) {
    byte[] discarded = new byte[64];
    for (int i = 0; i < IDLE_READS; i++) {
      transport.read(discarded, false);
    }
  }

  private static void awaitQuietJit() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    long before = -1;
    for (int i = 0;
        jit != null && i < MOST_PAUSES && jit.getTotalCompilationTime() != before;
        i++) {
      before = jit.getTotalCompilationTime();
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  static void runOnce(Job job, int steps) throws LinkException {
    Problem hardy = job.problem();
    Session session = new Session(job, new RoughLine(new VirtualBoard(hardy, false)));
    if (session.pilot instanceof Regulator regulator) {
      // The search has had its own warm-up.
      regulator.controller.setWorkLimit(0);
    }
    Exchange exchange = new Exchange(ByteBuffer.allocateDirect(1 << 16), hardy);
    exchange.postSetpoint(new double[hardy.outputs()]);
    session.configure();
    session.loop(exchange, 0).rehearse(steps);
  }

  /** Now and then lets ticks pass unread, or damages a byte in either direction. */
  private static final class RoughLine implements Transport {
    private final VirtualBoard board;
    private int calls;

    RoughLine(VirtualBoard board) {
      this.board = board;
    }

    @Override
    public int read(byte[] buffer, boolean wait) {
      calls++;
      if (wait && board.board.armed() && calls % 11 == 0) {
        board.tick();
        board.tick();
      }
      int count = board.read(buffer, wait);
      if (count > 2 && board.board.armed() && calls % 13 == 0) {
        buffer[count / 2] ^= 1;
      }
      return count;
    }

    @Override
    public boolean write(byte[] bytes, int length) {
      if (board.board.armed() && ++calls % 7 == 0) {
        board.tick();
      }
      return board.write(bytes, length);
    }

    @Override
    public void close() {}
  }
}
