package dev.retc.internal.cli;

import java.io.PrintWriter;
import java.util.function.Consumer;

/** Shows long work on one line of a terminal, and wipes that when the work is over. */
final class ActivityLine implements Consumer<String> {
  private static final long REDRAW_NANOS = 500_000_000;

  private final PrintWriter err;
  private final long start = System.nanoTime();
  private long drawn = start;
  private boolean showing;

  ActivityLine(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void accept(String text) {
    long now = System.nanoTime();
    if (text.isEmpty() ? showing : now - drawn > REDRAW_NANOS) {
      showing = !text.isEmpty();
      drawn = now;
      err.print(
          "\r\u001B[2K" + (showing ? text + " (" + (now - start) / 1_000_000_000 + " s)" : ""));
      err.flush();
    }
  }
}
