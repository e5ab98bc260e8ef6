package dev.retc.core.internal.loop;

import dev.retc.core.Status;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.tables.Phase;

/**
 * A schedule with its inputs, where it ends, and what it is worth. Step 0 says what to do now, even
 * if there is no plan. Only this package changes it.
 */
public final class Plan {
  public final Schedule schedule;

  /** The input in force in each step, whether sent or held. */
  public final double[][] inputs;

  public Status status = Status.UNKNOWN;

  /** Its cost, counted from its steady state, and the most by which it can miss the optimum. */
  public double cost = Double.POSITIVE_INFINITY;

  public double gap = Double.POSITIVE_INFINITY;

  /** The θ of that steady state, whether it chose that itself, and the tail's v at its end. */
  final double[] theta;

  boolean isMove;
  final double[] tail;

  /** Whether all that it would change is rounding. */
  boolean isAtRest;

  Plan(Specification spec, Phase longest) {
    schedule = new Schedule(longest);
    inputs = new double[longest.steps][spec.inputs];
    theta = new double[spec.inputs];
    tail = new double[spec.terminals.tail.length()];
  }

  /** Whether step t is in the plan. */
  public boolean has(int t) {
    return t >= 0 && t < schedule.steps();
  }

  void rate(Status worth, double mostExcess) {
    status = worth;
    gap = mostExcess;
  }

  /** Becomes no plan, and goes from the held input to the safe one if it may send. */
  void retreat(Status cause, double[] held, double[] safe, boolean maySend) {
    rate(cause, Double.POSITIVE_INFINITY);
    cost = Double.POSITIVE_INFINITY;
    schedule.reset(0);
    schedule.sends[0] = maySend && !Vectors.same(held, safe);
    Vectors.copy(schedule.sends[0] ? safe : held, inputs[0]);
  }

  /** Becomes what is left of {@code other} after none or one of its steps. */
  void copyFrom(Plan other, int skipped) {
    isMove = other.isMove;
    isAtRest = other.isAtRest;
    cost = other.cost;
    rate(other.status, other.gap);
    Vectors.copy(other.theta, theta);
    Vectors.copy(other.tail, tail);
    schedule.copyFrom(other.schedule, skipped);
    for (int t = 0; has(t); t++) {
      Vectors.copy(other.inputs[t + skipped], inputs[t]);
    }
  }
}
