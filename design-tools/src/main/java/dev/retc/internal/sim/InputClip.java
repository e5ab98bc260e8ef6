package dev.retc.internal.sim;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.List;

/** Brings a baseline's update within the input and rate limits, as an actuator's driver would. */
final class InputClip {
  private InputClip() {}

  static void apply(Problem problem, double[] update, double[] held) {
    Problem.Constraints limits = problem.constraints();
    into(limits.inputs(), problem.origin().u(), update);
    if (!limits.changes().isEmpty()) {
      into(limits.changes(), held, update);
      into(limits.inputs(), problem.origin().u(), update);
    }
  }

  private static void into(List<HalfSpace> polytope, double[] origin, double[] v) {
    Arrays.setAll(v, q -> v[q] - origin[q]);
    into(polytope, v);
    Arrays.setAll(v, q -> v[q] + origin[q]);
  }

  /** Clips to the bounds on single entries, then shrinks v until it keeps the other rows. */
  private static void into(List<HalfSpace> polytope, double[] v) {
    for (HalfSpace row : polytope) {
      int axis = row.axis();
      if (axis >= 0 && Matrices.dot(row.normal(), v) > row.bound()) {
        v[axis] = row.bound() / row.normal()[axis];
      }
    }
    for (HalfSpace row : polytope) {
      double gauge = Math.max(1, Matrices.dot(row.normal(), v) / row.bound());
      Arrays.setAll(v, q -> v[q] / gauge);
    }
  }
}
