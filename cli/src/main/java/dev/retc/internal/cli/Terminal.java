package dev.retc.internal.cli;

import java.io.Console;

/** Whether a person is watching. */
final class Terminal {
  private Terminal() {}

  // From Java 22 to 24 a console is returned even without a terminal; TERM covers most of that.
  @SuppressWarnings("SystemConsoleNull")
  static boolean isInteractive() {
    Console console = System.console();
    return console != null && !System.getenv().getOrDefault("TERM", "dumb").equals("dumb");
  }
}
