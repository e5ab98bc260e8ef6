package dev.retc.internal.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Lets a command end properly on Ctrl-C, with its summary and its own exit status. */
final class Interruption {
  private static final long TIMEOUT_SECONDS = 30;
  private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

  private static volatile boolean ownsJvm;

  private Interruption() {}

  /** Runs the program and exits with its status. */
  static void runAndExit(IntSupplier program) {
    ownsJvm = true;
    try {
      STATUS.complete(program.getAsInt());
    } finally {
      STATUS.complete(1);
    }
    System.exit(STATUS.join());
  }

  /** False when a command runs inside another program, whose input is not the command's to read. */
  static boolean ownsJvm() {
    return ownsJvm;
  }

  /**
   * Returns a task that, as a shutdown hook, calls {@code stop} and waits for the command to end.
   */
  static Runnable hook(Runnable stop) {
    return () -> {
      if (ownsJvm && !STATUS.isDone()) {
        stop.run();
        Runtime.getRuntime()
            .halt(STATUS.completeOnTimeout(1, TIMEOUT_SECONDS, TimeUnit.SECONDS).join());
      }
    };
  }
}
