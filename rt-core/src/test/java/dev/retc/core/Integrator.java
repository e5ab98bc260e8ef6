package dev.retc.core;

/** A controller for x⁺ = x + u with Q = R = 1 and M = 1, whose ingredients have a closed form. */
final class Integrator {
  static final double COST = (1 + Math.sqrt(5)) / 2;
  static final double GAIN = -1 / COST;

  private static final double[][] ONE = {{1}};
  private static final double[][] BOTH_SIDES = {{1}, {-1}};

  private Integrator() {}

  /** With |u| ≤ 1, so that the periodic controller is legal for |x| ≤ COST. */
  static ControllerBuilder builder() {
    return CompiledController.builder()
        .name("Integrator ü")
        .period(0.01)
        .plant(ONE, ONE)
        .weights(ONE, ONE)
        .bucket(new TokenBucket(1, 1, 1))
        .horizon(3)
        .inputConstraints(BOTH_SIDES, new double[] {1, 1})
        .periodicGain(new double[][] {{GAIN, 0}})
        .terminalCost(0, new double[][] {{COST, 0}, {0, 0}})
        .terminalSet(0, new double[][] {{1, 0}, {-1, 0}}, new double[] {COST, COST});
  }
}
