package dev.retc.internal.study;

import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Tally;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The event-triggered controller's best thresholds on a grid, for the scenario's own seed. */
final class Thresholds {
  /** The grid runs from 0 to 4 in steps of 0.001. At 4, a reversed state only just triggers. */
  private static final int POINTS = 4000;

  private static final double PER_UNIT = 1000;

  /** The points that one thread goes through in order. */
  private static final int STRETCH = 250;

  /** The least cost so far, at the lowest threshold that has it. Any thread may offer one. */
  private static final class Best {
    private volatile double cost = Double.POSITIVE_INFINITY;
    private double threshold;

    synchronized void offer(double newCost, double at) {
      if (newCost < cost || (newCost == cost && at < threshold)) {
        cost = newCost;
        threshold = at;
      }
    }

    synchronized OptionalDouble threshold() {
      return Double.isFinite(cost) ? OptionalDouble.of(threshold) : OptionalDouble.empty();
    }
  }

  private final Best ofAll = new Best();
  private final Best inBucket = new Best();

  Thresholds(Problem problem, Baselines baselines, long steps) {
    IntStream.rangeClosed(0, POINTS / STRETCH)
        .parallel()
        .forEach(
            stretch -> {
              double sameUntil = 0;
              for (int i = stretch * STRETCH; i <= POINTS && i < (stretch + 1) * STRETCH; i++) {
                if (i / PER_UNIT >= sameUntil) {
                  sameUntil = run(problem, baselines, steps, i / PER_UNIT);
                }
              }
            });
  }

  /** Returns the least higher threshold at which any decision of this run would be another. */
  private double run(Problem problem, Baselines baselines, long steps, double threshold) {
    DoubleSummaryStatistics fired = new DoubleSummaryStatistics();
    Tally tally =
        Simulator.runWhile(
            problem, baselines.eventTriggered(threshold, fired), steps, step -> {}, this::mayWin);
    if (tally.steps() == steps) {
      ofAll.offer(tally.cost(), threshold);
      inBucket.offer(tally.keepsBucket() ? tally.cost() : Double.POSITIVE_INFINITY, threshold);
    }
    return fired.getMin();
  }

  OptionalDouble best() {
    return ofAll.threshold();
  }

  OptionalDouble bestInBucket() {
    return inBucket.threshold();
  }

  /** The cost only grows, so most runs can be given up early. */
  private boolean mayWin(Tally soFar) {
    return soFar.cost() <= (soFar.keepsBucket() ? inBucket : ofAll).cost;
  }
}
