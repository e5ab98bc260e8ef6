package dev.retc.internal.host.trip;

/** A way in which the rig may have failed, and where the plant would then be. */
abstract class Suspect {
  /** No failure is likely on the word of fewer steps, since a glitch or a push could give them. */
  static final int LEAST_STEPS = 3;

  /**
   * To gain a lead, a belief must have less than this share of the misfit that the readings have.
   */
  private static final double CONVINCING = 0.3;

  /** What a lead loses in each step, and what convinces. Noise gives a misfit of 1 or less. */
  private static final double DRIFT = 0.5;

  private static final double ENOUGH = 15;

  final Belief belief;
  private final Evidence plain;
  private double lead;

  /** {@code plainSteps} is for how long the failure must be plain. */
  Suspect(Belief belief, int plainSteps) {
    this.belief = belief;
    plain = new Evidence(plainSteps);
  }

  /** Takes the first state and measurement. */
  void start(double[] x, double[] y) {
    belief.start(x);
  }

  /** Takes a step, once the readings as they stand have been taken. Allocates nothing. */
  abstract void weigh(Readout readout);

  /** Moves on by one step under the input u. */
  void advance(double[] u) {
    belief.predict(u);
  }

  /** Whether the readings speak for this failure, so that its belief is to be reckoned with. */
  abstract boolean isLikely();

  /** Whether this step shows the failure so plainly that only a passing upset could do the same. */
  abstract boolean isPlain(Readout readout);

  /** Whether the run should end though no bound is at stake. To be asked once in each step. */
  boolean isBeyondDoubt(Readout readout) {
    return plain.add(isPlain(readout));
  }

  /** Says what has likely happened, and what to do. */
  abstract String text();

  /** Adds up by how much this belief fits better than the readings as they stand (Page's test). */
  final void score(Readout readout) {
    double gain = CONVINCING * readout.misfit(readout.belief) - readout.misfit(belief) - DRIFT;
    lead = Math.max(0, (1 - readout.forgetting) * lead + gain);
  }

  final void dropLead() {
    lead = 0;
  }

  final double lead() {
    return lead;
  }

  final boolean convinces() {
    return lead > ENOUGH;
  }
}
