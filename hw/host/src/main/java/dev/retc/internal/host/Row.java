package dev.retc.internal.host;

import dev.retc.internal.sim.Step;

/** A step of a run, as it crosses the {@link Exchange}. */
final class Row {
  /** The status of a step that was left undecided. */
  static final int SKIPPED = -1;

  /** Its status text is not used. */
  final Step step;

  /** The ordinal of a status, or {@link #SKIPPED}. */
  int status;

  /** From the sample's arrival to the decision, sent if it is to be. */
  long responseNanos;

  /** From the tick to the sample's arrival, beyond the least that this has lately been. */
  long latenessNanos;

  Row(int states, int inputs) {
    step = new Step(states, inputs);
  }
}
