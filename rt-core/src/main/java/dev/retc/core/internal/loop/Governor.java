package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Polytope;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A reference governor. A plan must end in a terminal set, so a far {@link Target} has none. This
 * steers to a nearer steady state, and moves that on as far as the last plan is sure to allow.
 */
final class Governor {
  /** A plan's end is kept this far inside the terminal set, so that the solver has room. */
  private static final double INSIDE = 1 - 1e-6;

  /**
   * A row that the move does not touch, except by rounding, may grow by this share of its bound.
   */
  private static final double ROUNDING = 1e-12;

  /** The steady state being steered to, and its θ. */
  final SteadyState steady;

  final double[] theta;

  private final Specification spec;
  private final Target target;
  private final double[] outputs;
  private final double[] move;
  private final double[] shift;

  /** The plan's end and the position of the steady state: as they are, and at the target. */
  private final double[] here;

  private final double[] there;
  private final double[] slope;

  Governor(Specification spec, Target target) {
    this.spec = spec;
    this.target = target;
    steady = new SteadyState(spec);
    theta = new double[spec.inputs];
    move = new double[spec.inputs];
    outputs = new double[spec.outputs];
    shift = new double[spec.size];
    here = new double[2 * spec.size + 1];
    there = new double[here.length];
    slope = new double[spec.size];
  }

  /**
   * Steers to the target if there is no earlier plan, and else as far towards it as that allows.
   */
  void follow(@Nullable Plan earlier) {
    if (earlier == null || Arrays.equals(earlier.target, target.theta)) {
      moveTo(target.theta);
    } else {
      advance(earlier, earlier.target);
    }
  }

  void moveTo(double[] place) {
    System.arraycopy(place, 0, theta, 0, theta.length);
    steady.moveTo(theta, target.counterLoad);
  }

  /** Steers to the steady state with the outputs nearest to those of x. */
  void moveNear(double[] x) {
    spec.outputMap.apply(x, outputs);
    moveTo(target.nearest(outputs, move) ? move : target.theta);
  }

  /** Whether the outputs being steered to are over twice as far from the target's as those of x. */
  boolean isOutOfTheWay(double[] x) {
    spec.outputMap.apply(x, outputs);
    double ofState = 0;
    double ofSteady = 0;
    for (int i = 0; i < outputs.length; i++) {
      ofState = Math.max(ofState, Math.abs(outputs[i] - target.output(i)));
      ofSteady = Math.max(ofSteady, Math.abs(steady.output(i) - target.output(i)));
    }
    return ofSteady > 2 * ofState;
  }

  /**
   * Steers to the furthest point on the line from {@code from} to the target whose terminal set
   * holds the plan's end. A row that the end already breaks, as a relaxed plan's may, must only not
   * get worse.
   */
  void advance(Plan plan, double[] from) {
    int size = spec.size;
    moveTo(from);
    plan.predictEnd(here);
    for (int q = 0; q < move.length; q++) {
      move[q] = plan.target[q] - theta[q];
    }
    spec.steadyStates.apply(move, shift);
    Vectors.add(here, 1, shift, size);
    for (int i = 0; i < size; i++) {
      there[i] = here[i] - (target.steady.z[i] - steady.z[i]);
    }
    System.arraycopy(steady.position, 0, here, size, size + 1);
    System.arraycopy(target.steady.position, 0, there, size, size + 1);
    double share =
        Math.min(longestStep(plan.phase().trackingSet), longestStep(plan.phase().ellipsoid));
    for (int q = 0; q < move.length; q++) {
      move[q] = share < 1 ? theta[q] + share * (target.theta[q] - theta[q]) : target.theta[q];
    }
    moveTo(move);
  }

  private double longestStep(Polytope set) {
    double share = 1;
    for (int i = 0; i < set.rows(); i++) {
      double now = set.value(i, here);
      double rise = set.value(i, there) - now;
      double bound = rise > 0 ? set.upper[i] : set.lower[i];
      // In shares of the bound that the row is heading for.
      double room = Math.max(ROUNDING, INSIDE - now / bound);
      if (rise / bound * share > room) {
        share = room / (rise / bound);
      }
    }
    return share;
  }

  /**
   * The first λ with |E(here + λ(there − here))| = r + λs. The room is concave in λ, so a line is
   * safe.
   */
  private double longestStep(Matrix ellipsoid) {
    int rows = ellipsoid.rows();
    ellipsoid.apply(here, shift);
    ellipsoid.apply(there, slope);
    Vectors.add(slope, -1, shift, rows);
    double square = Vectors.dot(shift, shift, rows);
    double r = Math.max(INSIDE * steady.room(), (1 + ROUNDING) * Math.sqrt(square));
    double s = INSIDE * (target.steady.room() - steady.room());
    double a = Vectors.dot(slope, slope, rows) - s * s;
    double b = Vectors.dot(shift, slope, rows) - r * s;
    double c = r * r - square;
    double root = b + Math.sqrt(Math.max(0, b * b + a * c));
    return rows > 0 && root > 0 ? c / root : 1;
  }
}
