package dev.retc.internal.host.exchange;

import dev.retc.internal.sim.Step;

/** A step of a run, as it crosses the {@link Exchange}. */
public final class Row {
  /** The status of a step that was left undecided. */
  public static final int SKIPPED = -1;

  /** Its status text is not used. */
  public final Step step;

  /** The ordinal of a status, or {@link #SKIPPED}. */
  public int status;

  /** From the sample's arrival to the decision, sent if it is to be. */
  public long responseNanos;

  /** From the tick to the sample's arrival, beyond the least that this has lately been. */
  public long latenessNanos;

  public Row(int states, int inputs) {
    step = new Step(states, inputs);
  }
}
