package dev.retc.core.internal.model;

/** The steady state that a problem is posed around, and what is known ahead, counted from it. */
public final class Aim {
  public final SteadyState steady;

  /** Whether a setpoint or a disturbance changes within the horizon. Else there is no future. */
  public boolean foresees;

  /** For each step in turn: the θ of its reference, and then its disturbances. */
  public final double[] future;

  public Aim(Specification spec, SteadyState steady) {
    this.steady = steady;
    future = new double[spec.timetable.horizon() * spec.foreseen];
  }
}
