package dev.retc.core.internal.model;

import java.util.Arrays;

/**
 * A steady z = (x, u), and the share of each bound that is left around it.
 *
 * <p>A constraint row names its share by a <i>source</i>: 0, 1, ... are the rows of X and then of
 * U, followed by {@link #unshifted} and {@link #terminal}.
 */
public final class SteadyState {
  /** Changed by {@link #moveTo} alone. */
  public final double[] z;

  private final Specification spec;
  private final double[] upperShares;
  private final double[] lowerShares;
  private final double[] input;
  private boolean shifted;

  /** Starts at the origin. */
  public SteadyState(Specification spec) {
    this.spec = spec;
    z = new double[spec.size()];
    input = new double[spec.inputs];
    upperShares = new double[terminal(spec) + 1];
    lowerShares = new double[upperShares.length];
    Arrays.fill(upperShares, 1);
    Arrays.fill(lowerShares, 1);
  }

  /** The source of rows that no steady state moves. */
  public static int unshifted(Specification spec) {
    return spec.stateSet.rows() + spec.inputSet.rows();
  }

  /** The source of all terminal rows: Z_j scaled by the least share stays invariant. */
  public static int terminal(Specification spec) {
    return unshifted(spec) + 1;
  }

  public void moveTo(double[] steady) {
    shifted = false;
    for (int i = 0; i < z.length; i++) {
      z[i] = steady[i];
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

  /** Whether z is not the origin. */
  public boolean isShifted() {
    return shifted;
  }

  public double upperShare(int source) {
    return upperShares[source];
  }

  public double lowerShare(int source) {
    return lowerShares[source];
  }
}
