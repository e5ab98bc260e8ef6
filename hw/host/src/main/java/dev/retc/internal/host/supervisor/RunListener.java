package dev.retc.internal.host.supervisor;

import dev.retc.internal.sim.Step;

/** Hears of a run while it goes on. It may be slow: the loop does not wait for it. */
public interface RunListener {
  /** May be called from any thread. */
  void note(String text);

  void warning(String text);

  void step(Step step, long deadlineMisses);
}
