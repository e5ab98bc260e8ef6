package dev.retc.core;

import java.util.Arrays;

/** Lets tests reach the tree search with trees small enough for brute force. */
public final class TreeOnly {
  private TreeOnly() {}

  public static Controller controller(CompiledController compiled) {
    Phase[] phases = compiled.phases().clone();
    Arrays.setAll(phases, p -> new Phase(compiled.spec, p, phases[p].root, false));
    return new Controller(compiled.spec, phases);
  }
}
