package dev.retc.internal.io;

import java.util.function.Consumer;

/** Lets long work deep in a design tell a person that it is still going. */
public final class Activity {
  private static volatile Consumer<String> listener = text -> {};

  private Activity() {}

  /** The listener is called often, and from any thread. */
  public static void listen(Consumer<String> newListener) {
    listener = newListener;
  }

  /** Says what is going on; an empty text says that it is over. */
  public static void report(String text) {
    listener.accept(text);
  }
}
