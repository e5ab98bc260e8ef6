package dev.retc.internal.sim;

/** A controller as the simulator drives it. An instance serves one run. */
public interface Policy {
  /** Reads the step's number and state and the held input, and fills in the decision. */
  void decide(Step step);
}
