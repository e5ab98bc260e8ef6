package dev.retc.internal.cli;

import java.io.PrintWriter;

/** Progress on standard error: redrawn in place on a terminal, and else a line for each quarter. */
final class ProgressBar {
  private static final int WIDTH = 30;
  private static final int PARTS = 4;

  private final int total;
  private final PrintWriter err;
  private final boolean live = Terminal.isInteractive();
  private int done;

  ProgressBar(int total, PrintWriter err) {
    this.total = total;
    this.err = err;
  }

  synchronized void advance() {
    done++;
    if (live || PARTS * done / total > PARTS * (done - 1) / total) {
      int filled = WIDTH * done / total;
      err.print("[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + done + "/" + total);
      err.print((live && done < total) ? "\r" : System.lineSeparator());
      err.flush();
    }
  }
}
