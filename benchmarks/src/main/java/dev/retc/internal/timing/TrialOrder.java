package dev.retc.internal.timing;

import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/** Gives JMH's iterations their trials in turn, so that measurement i times trial i mod count. */
public final class TrialOrder {
  private final int count;
  private int warmUps;
  private int measurements;

  public TrialOrder(int count) {
    this.count = count;
  }

  public int next(IterationParams iteration) {
    return (iteration.getType() == IterationType.WARMUP ? warmUps++ : measurements++) % count;
  }
}
