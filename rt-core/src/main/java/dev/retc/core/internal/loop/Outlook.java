package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.Timetable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The setpoints and the measured disturbances, now and as far ahead as they are known, and the
 * steady states that they ask for.
 */
public final class Outlook {
  /** That of the present step. */
  public final Target target;

  /** That at the end of the horizon. Without a preview it is the same object. */
  final Target goal;

  /** Whether anything changes within the horizon, and then the future as in an {@link Aim}. */
  boolean foresees;

  private final double[] future;
  private int steps;

  private final Specification spec;
  private final Estimator estimator;
  private final Forecast setpoints;
  private final Forecast disturbances;

  /** How far the last measurement of the disturbances was from their forecast. */
  private final double[] bias;

  private final double[] disturbance;
  private final double[] atOperatingPoint;
  private final double[] none;
  private final double[] reference;

  /** Whether a change that was announced has come, and the target has yet to follow. */
  private boolean outdated;

  Outlook(Specification spec, Estimator estimator) {
    this.spec = spec;
    this.estimator = estimator;
    int mostAhead = spec.foreseen > 0 ? spec.timetable.horizon() + Timetable.LONGEST_DELAY : 0;
    target = new Target(spec);
    goal = spec.foreseen > 0 ? new Target(spec) : target;
    future = new double[spec.timetable.horizon() * spec.foreseen];
    setpoints = new Forecast(mostAhead, spec.outputs);
    disturbances = new Forecast(mostAhead, spec.disturbances.count);
    bias = new double[spec.disturbances.count];
    disturbance = new double[bias.length];
    none = new double[bias.length];
    reference = new double[spec.inputs];
    atOperatingPoint = new double[spec.outputs];
    spec.outputMap.apply(spec.origin.operatingPoint, atOperatingPoint);
  }

  void reset() {
    setpoints.announce(0, atOperatingPoint);
    disturbances.announce(0, none);
    Arrays.fill(bias, 0);
    outdated = false;
    target.reset();
  }

  /** The most steps ahead that a plan can see. */
  public int reach() {
    return spec.foreseen > 0 ? spec.timetable.horizon() + estimator.delay() : 0;
  }

  /** An entry that is NaN leaves its output free. Returns false if it is not usable. */
  public boolean announceSetpoint(int ahead, double @Nullable [] outputs) {
    if (outputs == null || !spec.tracks || ahead < 0 || ahead > reach()) {
      return false;
    }
    for (double entry : outputs) {
      if (Math.abs(entry) > Vectors.LARGEST) {
        return false;
      }
    }
    setpoints.announce(ahead, outputs);
    if (ahead == 0) {
      follow(target, 0);
    }
    return true;
  }

  public boolean announceDisturbance(int ahead, double @Nullable [] d) {
    if (d == null || !isUsable(d) || ahead < 0 || ahead > reach()) {
      return false;
    }
    disturbances.announce(ahead, d);
    if (ahead == 0) {
      Arrays.fill(bias, 0);
      follow(target, 0);
    }
    return true;
  }

  /** A measurement keeps the changes that have been announced, and adds them to its own value. */
  public boolean measureDisturbance(double @Nullable [] d) {
    if (d == null || !isUsable(d) || !disturbances.isPending()) {
      return announceDisturbance(0, d);
    }
    Vectors.copy(d, bias);
    Vectors.add(bias, -1, disturbances.at(0), bias.length);
    follow(target, 0);
    return true;
  }

  private boolean isUsable(double[] d) {
    return bias.length > 0 && Vectors.usable(d, bias.length);
  }

  /** The disturbances so many steps ahead. The next call uses the array again. */
  public double[] disturbance(int ahead) {
    double[] announced = disturbances.at(ahead);
    for (int j = 0; j < disturbance.length; j++) {
      disturbance[j] = announced[j] + bias[j];
    }
    return disturbance;
  }

  private void follow(Target which, int ahead) {
    which.set(setpoints.at(ahead), disturbance(ahead), estimator.load);
  }

  /** Brings the target up to date with the estimate of the load, and with what has come due. */
  void refresh() {
    if (outdated) {
      follow(target, 0);
    } else if (spec.offsetFree) {
      target.update(estimator.load);
    }
    outdated = false;
  }

  /** Finds the goal and the future for a plan of so many steps, which starts after the delay. */
  void survey(int horizon) {
    if (goal == target) {
      return;
    }
    int first = estimator.delay();
    steps = horizon;
    foresees = false;
    follow(goal, first);
    for (int t = 0; t < steps; t++) {
      int at = t * spec.foreseen;
      System.arraycopy(goal.steady.theta, 0, future, at, spec.inputs);
      System.arraycopy(disturbance(first + t), 0, future, at + spec.inputs, bias.length);
      if (changesAt(first + t + 1)) {
        foresees = true;
        follow(goal, first + t + 1);
      }
    }
  }

  /**
   * Writes the future as seen from an aim. No reference is left further from it than where the
   * offset would cost {@code furthest}.
   */
  void show(Aim aim, double furthest) {
    aim.foresees = foresees;
    for (int at = 0; foresees && at < steps * spec.foreseen; at += spec.foreseen) {
      for (int q = 0; q < spec.inputs; q++) {
        reference[q] = future[at + q] - aim.steady.theta[q];
      }
      double offset = spec.terminals.offsetWeight * spec.steadyWeight.form(reference, reference);
      Vectors.scale(reference, offset > furthest ? Math.sqrt(furthest / offset) : 1, spec.inputs);
      System.arraycopy(reference, 0, aim.future, at, spec.inputs);
      for (int j = 0; j < bias.length; j++) {
        int i = at + spec.inputs + j;
        aim.future[i] = future[i] - aim.steady.disturbance[j];
      }
    }
  }

  private boolean changesAt(int ahead) {
    return setpoints.changesAt(ahead) || disturbances.changesAt(ahead);
  }

  /** Moves on to the next step. The target stays until then, for the caller to read. */
  void advance() {
    if (goal != target) {
      outdated |= changesAt(1);
      setpoints.advance();
      disturbances.advance();
    }
  }
}
