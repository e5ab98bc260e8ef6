package dev.retc.internal.sim;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The totals of a run, in memory that does not grow with it. */
public final class Tally implements Consumer<Step> {
  /** How many of the first decisions are kept, to show when the controller sent. */
  private static final int SHOWN_STEPS = 120;

  private final Problem problem;
  private final Map<String, Long> statuses = new TreeMap<>();
  private final StringBuilder pattern = new StringBuilder();
  private final double[] held;
  private final double[] change;
  private long inputViolations;
  private long steps;
  private long transmissions;
  private long violations;
  private long work;
  private double cost;
  private boolean keepsBucket = true;
  private boolean diverged;

  public Tally(Problem problem) {
    this.problem = problem;
    held = problem.initial().w().clone();
    change = new double[held.length];
  }

  @Override
  public void accept(Step step) {
    steps++;
    cost += step.stageCost;
    work += step.work;
    transmissions += step.transmit ? 1 : 0;
    keepsBucket &= problem.bucket().next(step.tokens, step.transmit) >= 0;
    Problem.Constraints limits = problem.constraints();
    Arrays.setAll(change, q -> step.u[q] - held[q]);
    System.arraycopy(step.u, 0, held, 0, held.length);
    boolean input = excludes(limits.inputs(), step.u) || excludes(limits.changes(), change);
    inputViolations += input ? 1 : 0;
    violations += input || excludes(limits.states(), step.x) ? 1 : 0;
    statuses.merge(step.status, 1L, Long::sum);
    if (pattern.length() < SHOWN_STEPS) {
      pattern.append(step.transmit ? '|' : '.');
    }
  }

  private static boolean excludes(List<HalfSpace> polytope, double[] v) {
    for (HalfSpace row : polytope) {
      if (row.excludes(v)) {
        return true;
      }
    }
    return false;
  }

  /** The number of steps in which an input or rate limit was broken. */
  public long inputViolations() {
    return inputViolations;
  }

  void markDiverged() {
    diverged = true;
  }

  public long steps() {
    return steps;
  }

  /** The sum of the stage costs; infinite if the run diverged. */
  public double cost() {
    return diverged ? Double.POSITIVE_INFINITY : cost;
  }

  /** The units of search in all decisions. */
  public long work() {
    return work;
  }

  public long transmissions() {
    return transmissions;
  }

  /** The number of steps in which a state or input constraint was broken. */
  public long violations() {
    return violations;
  }

  public boolean keepsBucket() {
    return keepsBucket;
  }

  /** Whether the run was ended early because the state grew without bound. */
  public boolean diverged() {
    return diverged;
  }

  public Map<String, Long> statuses() {
    return statuses;
  }

  /** The first decisions: '|' for a transmission and '.' for a hold. */
  public String pattern() {
    return pattern.toString();
  }
}
