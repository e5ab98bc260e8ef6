package dev.retc.internal.sim;

import dev.retc.internal.problem.Events;

/** Hands out a scenario's events as their steps come. Allocates nothing once built. */
final class Timeline {
  private final Events events;
  private final double[] value;
  private int next;

  Timeline(Events events) {
    this.events = events;
    value = new double[events.width()];
  }

  boolean isDue(long k) {
    return next < events.size() && events.step(next) <= k;
  }

  /** The step of the next event, which must exist. */
  long nextStep() {
    return events.step(next);
  }

  /** Drops all that are still to come. */
  void end() {
    next = events.size();
  }

  /** The array is used again by the next call. */
  double[] take() {
    events.copyValue(next++, value);
    return value;
  }
}
