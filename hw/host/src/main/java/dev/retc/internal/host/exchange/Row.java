package dev.retc.internal.host.exchange;

import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Step;

/** A step of a run, as it crosses the {@link Exchange}. */
public final class Row {
  /** The status of a step that was left undecided. */
  public static final int SKIPPED = -1;

  /** The status of a step of an experiment. */
  public static final int RECORDED = -2;

  /** Its status text is not used. */
  public final Step step;

  /** The step's arrays, in the order in which they cross. */
  final double[][] vectors;

  /** The ordinal of a status, or {@link #SKIPPED}. */
  public int status;

  /** Whether a limit ended the decision's search, and the most that this can have cost. */
  public boolean cutShort;

  public double gap;

  /** From the sample's arrival to the decision, sent if it is to be. */
  public long responseNanos;

  /** From the tick to the sample's arrival, beyond the least that this has lately been. */
  public long latenessNanos;

  public Row(Problem problem) {
    step = new Step(problem);
    vectors =
        new double[][] {step.x, step.u, step.y, step.d, step.setpoint, step.target, step.load};
  }
}
