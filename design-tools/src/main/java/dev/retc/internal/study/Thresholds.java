package dev.retc.internal.study;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Policies;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Tally;
import java.util.OptionalDouble;

/** The event-triggered controller's best thresholds on a grid, for the scenario's own seed. */
final class Thresholds {
  /** The grid runs from 0 to 4 in steps of 0.001. At 4, a reversed state only just triggers. */
  private static final int POINTS = 4000;

  private static final double PER_UNIT = 1000;

  OptionalDouble best = OptionalDouble.empty();
  OptionalDouble bestInBucket = OptionalDouble.empty();

  private double leastCost = Double.POSITIVE_INFINITY;
  private double leastCostInBucket = Double.POSITIVE_INFINITY;

  Thresholds(Problem problem, Periodic periodic, long steps) {
    CompiledController observer = Compilation.observerOnly(problem, periodic);
    for (int i = 0; i <= POINTS; i++) {
      double threshold = i / PER_UNIT;
      Tally tally =
          Simulator.runWhile(
              problem,
              Policies.eventTriggered(problem, periodic, observer, threshold),
              steps,
              step -> {},
              this::mayWin);
      if (tally.cost() < leastCost) {
        leastCost = tally.cost();
        best = OptionalDouble.of(threshold);
      }
      if (tally.keepsBucket() && tally.cost() < leastCostInBucket) {
        leastCostInBucket = tally.cost();
        bestInBucket = OptionalDouble.of(threshold);
      }
    }
  }

  /** The cost only grows, so most runs can be given up early. */
  private boolean mayWin(Tally soFar) {
    return soFar.cost() < (soFar.keepsBucket() ? leastCostInBucket : leastCost);
  }
}
