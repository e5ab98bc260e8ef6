package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.search.Start;
import org.jspecify.annotations.Nullable;

/** The steady states around which a problem may be posed. Each method reuses its result. */
final class Aims {
  /**
   * How far ahead a move aims at most, as the offset's cost over the phase's typical cost. That
   * pulls hard enough for full speed, and leaves the constraints their digits.
   */
  private static final double FAR = 1e8;

  /** The same for an unstable plant, whose reserve a harder pull would eat. */
  private static final double FAR_WITH_RESERVE = 1e6;

  /** The same for recovery, where a harder pull would widen the slacks. */
  private static final double NEAR = 1e3;

  private final Specification spec;
  private final Outlook outlook;
  private final Target target;
  private final Aim ofTarget;
  private final Aim ofPlan;
  private final Aim near;
  private final Aim far;
  private final double[] nearest;
  private final double[] outputs;
  private final double[] deviation;
  private final double[] theta;

  Aims(Specification spec, Outlook outlook) {
    this.spec = spec;
    this.outlook = outlook;
    target = outlook.goal;
    ofTarget = new Aim(spec, target.steady);
    ofPlan = new Aim(spec, new SteadyState(spec));
    near = new Aim(spec, new SteadyState(spec));
    far = new Aim(spec, new SteadyState(spec));
    nearest = new double[spec.inputs];
    outputs = new double[spec.outputs];
    deviation = new double[spec.size];
    theta = new double[spec.inputs];
  }

  /** The target, for as long as nothing changes within the horizon. */
  Aim target() {
    return ofTarget;
  }

  /** The one at which a plan ends. */
  Aim of(Plan plan) {
    ofPlan.steady.moveTo(plan.theta, target.steady);
    outlook.show(ofPlan, Double.POSITIVE_INFINITY);
    return ofPlan;
  }

  /**
   * The target or, if that is very far, one on the way there. The way starts where the earlier plan
   * ends, unless a push has left that far behind.
   */
  Aim far(Start start, @Nullable Plan earlier) {
    double reach = (spec.unstable ? FAR_WITH_RESERVE : FAR) * start.phase.typicalCost;
    if (earlier != null) {
      start.deviation(of(earlier).steady, deviation);
      double least =
          start.phase.around(ofPlan.steady).objective.prediction.floor.form(deviation, deviation);
      if (least <= earlier.cost + reach / spec.terminals.offsetWeight) {
        return towardsTarget(earlier.theta, reach, far);
      }
    }
    return towardsTarget(nearest(start), reach, far);
  }

  /** The target or, unless that is close, one a little way there from where the plant is now. */
  Aim near(Start start) {
    return towardsTarget(nearest(start), NEAR * start.phase.typicalCost, near);
  }

  /** The θ with the outputs nearest to the present ones. */
  private double[] nearest(Start start) {
    spec.outputMap.apply(start.state, outputs);
    return target.nearest(outputs, nearest) ? nearest : target.steady.theta;
  }

  private Aim towardsTarget(double[] from, double mostOffset, Aim aim) {
    for (int q = 0; q < theta.length; q++) {
      theta[q] = target.steady.theta[q] - from[q];
    }
    double offset = spec.terminals.offsetWeight * spec.steadyWeight.form(theta, theta);
    if (spec.moves && offset > mostOffset) {
      Vectors.scale(theta, Math.sqrt(mostOffset / offset), theta.length);
      Vectors.add(theta, 1, from, theta.length);
    } else {
      Vectors.copy(target.steady.theta, theta);
    }
    aim.steady.moveTo(theta, target.steady);
    // Twice the distance, so that a reference may lie as far behind the plant as the aim ahead.
    outlook.show(aim, spec.moves ? 4 * mostOffset : Double.POSITIVE_INFINITY);
    return aim;
  }
}
