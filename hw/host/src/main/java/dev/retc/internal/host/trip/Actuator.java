package dev.retc.internal.host.trip;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.stream.IntStream;

/**
 * What one input can do, within both its wiring and its constraints.
 *
 * @param safe its value when no update is in force
 */
record Actuator(double lowest, double highest, double safe) {
  static Actuator[] all(Problem problem) {
    return IntStream.range(0, problem.inputs())
        .mapToObj(q -> of(problem, q))
        .toArray(Actuator[]::new);
  }

  private static Actuator of(Problem problem, int q) {
    Hardware.Output output = problem.hardware().outputs().get(q);
    double lowest = output.lowest();
    double highest = output.highest();
    for (HalfSpace row : problem.constraints().inputs()) {
      if (row.axis() == q) {
        double limit = (row.bound() + row.offset()) / row.normal()[q];
        lowest = row.normal()[q] < 0 ? Math.max(lowest, limit) : lowest;
        highest = row.normal()[q] > 0 ? Math.min(highest, limit) : highest;
      }
    }
    return new Actuator(lowest, highest, Math.max(lowest, Math.min(highest, output.safe())));
  }

  double range() {
    return highest - lowest;
  }

  /** The most that it can add to its safe value, or take from it. */
  double authority() {
    return Math.max(highest - safe, safe - lowest);
  }

  /**
   * Whether an apparent load on the input u is more than a plant under control shows: it cancels
   * nearly all that the actuator has, or turns its effect round, or is beyond any cancelling.
   */
  boolean isOverwhelmed(double u, double load) {
    double size = Math.abs(load) / authority();
    double effort = (u - safe) * -Math.signum(load) / authority();
    boolean saturated = (load < 0 ? highest - u : u - lowest) < 0.05 * authority();
    boolean futile = effort > 0.4 && (saturated || size > 1.5 * effort);
    return !(size < 2) || (size > 0.8 && futile);
  }
}
