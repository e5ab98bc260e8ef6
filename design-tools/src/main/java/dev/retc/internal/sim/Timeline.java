package dev.retc.internal.sim;

import dev.retc.internal.problem.Scenario;
import java.util.List;

/** Hands out a scenario's events as their steps come. */
final class Timeline {
  private final long[] steps;
  private final double[][] values;
  private int next;

  Timeline(List<Scenario.Event> events) {
    steps = events.stream().mapToLong(Scenario.Event::step).toArray();
    values = events.stream().map(Scenario.Event::value).toArray(double[][]::new);
  }

  boolean isDue(long k) {
    return next < steps.length && steps[next] <= k;
  }

  double[] take() {
    return values[next++];
  }
}
