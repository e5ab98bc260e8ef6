package dev.retc.internal.sim;

import java.util.Map;
import java.util.function.Consumer;

/** A trace for plotting: an {@link Envelope} for each entry of each signal. */
public final class Recording implements Consumer<Step> {
  /** What is recorded. */
  public enum Signal {
    STATE,
    ESTIMATE,
    INPUT,
    /** The input, in the steps that transmit. */
    SENT,
    LOAD,
    DISTURBANCE,
    OUTPUT,
    SETPOINT,
    TARGET,
    TOKENS,
    COST,
    /** Like the next two, the tokens in the steps with that status. */
    RELAXED,
    CUT_SHORT,
    SKIPPED
  }

  /** No page is the better for more plots of one kind. */
  public static final int MOST_ENTRIES = 12;

  private static final Map<StepStatus, Signal> MARKED =
      Map.of(
          StepStatus.RELAXED,
          Signal.RELAXED,
          StepStatus.FEASIBLE,
          Signal.CUT_SHORT,
          StepStatus.SKIPPED,
          Signal.SKIPPED);

  private final Envelope[][] envelopes = new Envelope[Signal.values().length][MOST_ENTRIES];
  private double cost;

  public Recording() {
    this(0);
  }

  /** Starts in the middle of a run. */
  Recording(double earlierCost) {
    cost = earlierCost;
  }

  @Override
  public void accept(Step step) {
    cost += step.stageCost;
    add(Signal.STATE, step.k, step.x);
    add(Signal.ESTIMATE, step.k, step.estimate);
    add(Signal.INPUT, step.k, step.u);
    add(Signal.LOAD, step.k, step.load);
    add(Signal.DISTURBANCE, step.k, step.d);
    add(Signal.OUTPUT, step.k, step.y);
    add(Signal.SETPOINT, step.k, step.setpoint);
    add(Signal.TARGET, step.k, step.target);
    get(Signal.TOKENS, 0).add(step.k, (double) step.tokens);
    get(Signal.COST, 0).add(step.k, cost);
    if (step.transmit) {
      add(Signal.SENT, step.k, step.u);
    }
    Signal mark = MARKED.get(step.status);
    if (mark != null) {
      get(mark, 0).add(step.k, (double) step.tokens);
    }
  }

  private void add(Signal signal, long k, double[] values) {
    for (int i = 0; i < Math.min(MOST_ENTRIES, values.length); i++) {
      get(signal, i).add(k, values[i]);
    }
  }

  public Envelope get(Signal signal, int entry) {
    Envelope[] entries = envelopes[signal.ordinal()];
    if (entries[entry] == null) {
      entries[entry] = new Envelope();
    }
    return entries[entry];
  }
}
