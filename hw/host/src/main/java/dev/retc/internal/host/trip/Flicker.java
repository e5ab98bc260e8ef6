package dev.retc.internal.host.trip;

/** Notices when a reading that noise used to turn to and fro has fallen silent. */
final class Flicker {
  /** Chance hardly ever leaves out so many turns in a row. */
  private static final double MISSED_TURNS = 15;

  /** The share of the steps before the last change in which the reading turned round. */
  private double rate;

  private double direction;
  private double stillSteps;

  /** Takes a step's change of the reading, and the share of the past to forget in each step. */
  void add(double change, double forgetting) {
    stillSteps++;
    if (change != 0) {
      rate =
          rate * Math.max(0, 1 - stillSteps * forgetting)
              + (change * direction < 0 ? forgetting : 0);
      direction = change;
      stillSteps = 0;
    }
  }

  /** The last change that was not 0. */
  double direction() {
    return direction;
  }

  boolean hasStopped() {
    return rate * stillSteps > MISSED_TURNS;
  }
}
