package dev.retc.core;

import java.util.Arrays;

/**
 * The steady state that the controller steers to, and what is left of each bound around it.
 *
 * <p>The steady states are (x, u + d) = Sθ under a load d, with S chosen so that distances in θ are
 * distances between outputs. The nearest reachable one is then a projection onto a polytope.
 */
final class Target {
  /** The share of each bound that stays free. Without any, the terminal set would be a point. */
  private static final double MARGIN = 0.01;

  private static final double ROUNDING = 1e-9;

  /** The steady z = (x, u). */
  final double[] z;

  final double[] setpoint;

  /**
   * For each source, the factors on a row's bounds: see {@link #unshifted} and {@link #terminal}.
   */
  final double[] upperShares;

  final double[] lowerShares;

  /** Whether z is not the origin. */
  boolean shifted;

  private final Specification spec;
  private final Work work = new Work();
  private final DualPoint dual;

  /** The state and input rows, as maps of θ with unit length, and their lengths before. */
  private final Matrix normals;

  private final double[] lengths;
  private final double[] offsets;
  private final double[] theta;
  private final double[] counterLoad;
  private final double[] input;

  Target(Specification spec) {
    this.spec = spec;
    int m = spec.inputs;
    z = new double[spec.size()];
    setpoint = new double[spec.outputs];
    upperShares = new double[terminal(spec) + 1];
    lowerShares = new double[upperShares.length];
    dual = new DualPoint(m, work);
    normals =
        spec.stateSet
            .normals
            .times(spec.steadyStates.block(0, 0, spec.states, m))
            .above(spec.inputSet.normals.times(spec.steadyStates.block(spec.states, 0, m, m)));
    lengths = new double[normals.rows()];
    for (int i = 0; i < lengths.length; i++) {
      double length = Math.sqrt(Vectors.dot(normals.row(i), normals.row(i), m));
      lengths[i] = length > 0 ? length : 1;
      Vectors.scale(normals.row(i), 1 / lengths[i], m);
    }
    offsets = new double[lengths.length];
    theta = new double[m];
    counterLoad = new double[m];
    input = new double[m];
    Arrays.fill(upperShares, 1);
    Arrays.fill(lowerShares, 1);
  }

  /**
   * Sources 0, 1, ... are the rows of X and then of U. This one is for rows that no setpoint moves.
   */
  static int unshifted(Specification spec) {
    return spec.stateSet.rows() + spec.inputSet.rows();
  }

  /** The source of all terminal rows: Z_j scaled by the least share stays invariant. */
  static int terminal(Specification spec) {
    return unshifted(spec) + 1;
  }

  /** Finds the reachable steady state nearest the setpoint, under the given load. */
  void update(double[] load) {
    for (int q = 0; q < counterLoad.length; q++) {
      counterLoad[q] = -load[q];
    }
    if (!project()) {
      // The load is beyond the inputs. Counter what can be, which makes θ = 0 reachable.
      double gauge = spec.inputSet.gauge(counterLoad) / (1 - 2 * MARGIN);
      Vectors.scale(counterLoad, 1 / Math.max(1, gauge), counterLoad.length);
      if (!project()) {
        Arrays.fill(theta, 0);
      }
    }
    spec.steadyStates.apply(theta, z);
    shifted = false;
    for (int i = 0; i < z.length; i++) {
      z[i] += i < spec.states ? 0 : counterLoad[i - spec.states];
      shifted |= z[i] != 0;
    }
    System.arraycopy(z, spec.states, input, 0, input.length);
    double least =
        Math.min(share(spec.stateSet, z, 0), share(spec.inputSet, input, spec.stateSet.rows()));
    upperShares[terminal(spec)] = least;
    lowerShares[terminal(spec)] = least;
  }

  private double share(Polytope set, double[] v, int firstSource) {
    double least = 1;
    for (int i = 0; i < set.rows(); i++) {
      double value = set.value(i, v);
      upperShares[firstSource + i] = 1 - value / set.upper[i];
      lowerShares[firstSource + i] = 1 - value / set.lower[i];
      least = Math.min(least, Math.min(upperShares[firstSource + i], lowerShares[firstSource + i]));
    }
    return least;
  }

  /** Moves θ from the setpoint's to the nearest that keeps the constraints. False if none does. */
  private boolean project() {
    int m = theta.length;
    spec.setpointGain.apply(setpoint, theta);
    for (int i = 0; i < offsets.length; i++) {
      int inputRow = i - spec.stateSet.rows();
      offsets[i] =
          lengths[i] * Vectors.dot(normals.row(i), theta, m)
              + (inputRow < 0 ? 0 : spec.inputSet.value(inputRow, counterLoad));
    }
    work.start(Long.MAX_VALUE);
    dual.clear();
    Arrays.fill(dual.point, 0);
    for (int left = 20 * (m + 1); left > 0 && dual.value < Double.POSITIVE_INFINITY; left--) {
      double violation = findWorst();
      if (violation == 0) {
        Vectors.add(theta, 1, dual.point, m);
        return true;
      }
      System.arraycopy(normals.row(ActiveSet.row(dual.entering)), 0, dual.free, 0, m);
      Vectors.scale(dual.free, ActiveSet.sign(dual.entering), m);
      dual.active.orthogonalise(dual.free, m, false);
      dual.active.orthogonalise(dual.free, m, true);
      dual.raise(
          violation, dual.active.size == m ? 0 : dual.freeSquare(m), Double.POSITIVE_INFINITY, m);
    }
    return false;
  }

  /** Lets the most violated row enter and returns its violation, or 0. */
  private double findWorst() {
    double worst = 0;
    for (int i = 0; i < offsets.length; i++) {
      int inputRow = i - spec.stateSet.rows();
      Polytope set = inputRow < 0 ? spec.stateSet : spec.inputSet;
      int row = inputRow < 0 ? i : inputRow;
      double value =
          offsets[i] + lengths[i] * Vectors.dot(normals.row(i), dual.point, theta.length);
      double bound = (1 - MARGIN) * (value > 0 ? set.upper[row] : -set.lower[row]);
      double violation = (Math.abs(value) - bound) / lengths[i];
      if (Math.abs(value) > bound + ROUNDING * bound + 1e-14 * Math.abs(offsets[i])
          && violation > worst) {
        worst = violation;
        dual.entering = ActiveSet.constraint(i, value < 0);
      }
    }
    return worst;
  }
}
