package dev.retc.internal.sim;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;

/** Rounds an update to an actuator's grid without breaking the input limits. Allocates nothing. */
public final class Quantiser {
  private static final double ROUNDING = 1e-12;

  private final double[] resolution;
  private final double[] origin;
  private final HalfSpace[] inputRows;
  private final HalfSpace[] changeRows;
  private final double[] wanted;
  private final double[] change;

  /**
   * The grid of input q is origin[q] plus whole multiples of resolution[q], or none if that is 0.
   */
  public Quantiser(Problem problem, double[] resolution, double[] origin) {
    this.resolution = resolution;
    this.origin = origin;
    inputRows = problem.constraints().inputs().toArray(HalfSpace[]::new);
    changeRows = problem.constraints().changes().toArray(HalfSpace[]::new);
    wanted = new double[resolution.length];
    change = new double[resolution.length];
  }

  /** Takes the nearest grid point that is legal, backing off towards the held input if need be. */
  public void round(double[] update, double[] held) {
    System.arraycopy(update, 0, wanted, 0, wanted.length);
    double steps = 0;
    for (int q = 0; q < wanted.length; q++) {
      steps =
          resolution[q] > 0
              ? Math.max(steps, Math.abs(wanted[q] - held[q]) / resolution[q])
              : steps;
    }
    place(1, held, update);
    // An update that is illegal to begin with, as a baseline's may be, is only rounded.
    if (isLegal(update, held) || !isLegal(wanted, held)) {
      return;
    }
    // The way back doubles, so this ends within 64 rounds.
    for (double back = Math.max(0.5, steps * 0x1p-60); back < steps; back *= 2) {
      place(1 - back / steps, held, update);
      if (isLegal(update, held)) {
        return;
      }
    }
    place(0, held, update);
  }

  private void place(double share, double[] held, double[] update) {
    for (int q = 0; q < update.length; q++) {
      double value = share == 1 ? wanted[q] : held[q] + share * (wanted[q] - held[q]);
      update[q] =
          resolution[q] == 0
              ? value
              : origin[q] + resolution[q] * Math.rint((value - origin[q]) / resolution[q]);
    }
  }

  private boolean isLegal(double[] update, double[] held) {
    for (int q = 0; q < change.length; q++) {
      change[q] = update[q] - held[q];
    }
    return isInside(inputRows, update) && isInside(changeRows, change);
  }

  private static boolean isInside(HalfSpace[] rows, double[] v) {
    for (HalfSpace row : rows) {
      if (row.excess(v) > ROUNDING * row.bound()) {
        return false;
      }
    }
    return true;
  }
}
