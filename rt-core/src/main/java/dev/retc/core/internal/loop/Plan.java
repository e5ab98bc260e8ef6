package dev.retc.core.internal.loop;

import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.tables.Phase;

/** A schedule with its inputs and its cost. */
final class Plan {
  final Schedule schedule;

  /** The input in force in each step, whether sent or held. */
  final double[][] inputs;

  private double cost;

  Plan(Phase longest) {
    schedule = new Schedule(longest);
    inputs = new double[longest.steps][longest.prediction.inputs];
  }

  /** Returns the length; 0 if there is no plan. */
  int steps() {
    return schedule.steps();
  }

  /** Returns the cost; infinite if there is no plan. */
  double cost() {
    return steps() > 0 ? cost : Double.POSITIVE_INFINITY;
  }

  void setCost(double total) {
    cost = total;
  }

  void clear() {
    schedule.reset(0);
  }

  /** Becomes what is left of {@code other} after its first {@code skipped} steps. */
  void copyFrom(Plan other, int skipped) {
    schedule.copyFrom(other.schedule, skipped);
    for (int t = 0; t < steps(); t++) {
      System.arraycopy(other.inputs[t + skipped], 0, inputs[t], 0, inputs[t].length);
    }
    cost = other.cost;
  }
}
