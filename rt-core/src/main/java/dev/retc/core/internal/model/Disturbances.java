package dev.retc.core.internal.model;

import dev.retc.core.internal.linalg.Matrix;

/** The measured disturbances d of x⁺ = Ax + Bu + B_d d. There may be none. */
public final class Disturbances {
  public final int count;

  /** B_d. */
  public final Matrix effect;

  /** E: under a constant d the steady states are Sθ + Ed. */
  public final Matrix steady;

  /** The d at the origin, in the caller's units. */
  public final double[] origin;

  Disturbances(Entries entries, int states, int size) {
    count = entries.has("Bd") ? entries.matrix("Bd").columns() : 0;
    effect = count > 0 ? entries.matrix("Bd", states, count) : new Matrix(states, 0);
    steady = count > 0 ? entries.matrix("Sd", size, count) : new Matrix(size, 0);
    origin = entries.vector("origin d", new double[count]);
  }
}
