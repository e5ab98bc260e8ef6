package dev.retc.internal.sim;

import dev.retc.internal.problem.Problem;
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
  private long steps;
  private long transmissions;
  private long violations;
  private double cost;
  private boolean keepsBucket = true;
  private boolean diverged;

  public Tally(Problem problem) {
    this.problem = problem;
  }

  @Override
  public void accept(Step step) {
    steps++;
    cost += step.stageCost;
    transmissions += step.transmit ? 1 : 0;
    keepsBucket &= problem.bucket().next(step.tokens, step.transmit) >= 0;
    Problem.Constraints limits = problem.constraints();
    if (limits.states().stream().anyMatch(row -> row.excludes(step.x))
        || limits.inputs().stream().anyMatch(row -> row.excludes(step.u))) {
      violations++;
    }
    statuses.merge(step.status, 1L, Long::sum);
    if (pattern.length() < SHOWN_STEPS) {
      pattern.append(step.transmit ? '|' : '.');
    }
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
