package dev.retc.internal.host.trip;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;

/** Notices a reading that stays the same to the count while the inputs should be moving it. */
final class FrozenSensor {
  /** The share of an input's range that friction may swallow. */
  private static final double FRICTION = 0.25;

  private static final double CLEAR_COUNTS = 50;

  /** At either end of the converter's range, the signal may well be moving beyond it. */
  private static final double CLEAR_COUNTS_AT_AN_END = 400;

  private final Hardware.Sensor sensor;
  private final Actuator[] actuators;
  private final double[][] dynamics;
  private final double[] outputRow;
  private final Evidence evidence;

  /** The input when the reading last changed. */
  private final double[] before;

  /** What the inputs' changes since then have done to the model's state, then those changes. */
  private final double[] response;

  private final double[] next;
  private double reading = Double.NaN;

  FrozenSensor(Problem problem, int i, int stepsToTrip) {
    sensor = problem.hardware().sensors().get(i);
    actuators = Actuator.all(problem);
    dynamics = Sampled.of(problem).held().toArray2();
    outputRow = problem.outputMap().toArray2()[i];
    evidence = new Evidence(stepsToTrip);
    before = new double[actuators.length];
    response = new double[dynamics.length];
    next = new double[outputRow.length];
  }

  /**
   * Takes a step's reading, the input that led to it, and whether the other sensors say that the
   * plant cannot be at rest. Returns whether the sensor is frozen.
   */
  boolean check(double y, double[] u, boolean restless) {
    if (y != reading) {
      reading = y;
      System.arraycopy(u, 0, before, 0, u.length);
      Arrays.fill(response, 0);
      evidence.clear();
      return false;
    }
    boolean pushed = false;
    for (int q = 0; q < u.length; q++) {
      response[next.length + q] = u[q] - before[q];
      pushed |= Math.abs(u[q] - before[q]) > FRICTION * actuators[q].range();
    }
    for (int i = 0; i < next.length; i++) {
      next[i] = Matrices.dot(dynamics[i], response);
    }
    System.arraycopy(next, 0, response, 0, next.length);
    double counts = Math.abs(Matrices.dot(outputRow, next) / sensor.gain());
    double clear = sensor.isAtAnEnd(reading) ? CLEAR_COUNTS_AT_AN_END : CLEAR_COUNTS;
    return evidence.add(restless || (pushed && !(counts < clear)));
  }
}
