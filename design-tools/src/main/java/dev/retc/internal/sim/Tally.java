package dev.retc.internal.sim;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The totals of a run, in memory that does not grow with it. */
public final class Tally implements Consumer<Step> {
  /** How many of the first decisions are kept, to show when the controller sent. */
  private static final int SHOWN_STEPS = 120;

  private final Problem problem;
  private final Map<StepStatus, Long> statuses = new EnumMap<>(StepStatus.class);
  private final StringBuilder pattern = new StringBuilder();
  private final double[] held;
  private final double[] change;
  private final Map<String, Breach> breaches = new LinkedHashMap<>();
  private long laggingSteps;
  private long firstLag;
  private long lastLag;
  private boolean lagsAtEnd;
  private long inputViolations;
  private long steps;
  private long transmissions;
  private long violations;
  private long work;
  private double cost;
  private boolean keepsBucket = true;
  private boolean diverged;

  /** {@code start} is the input in force before the first step. */
  public Tally(Problem problem, double[] start) {
    this.problem = problem;
    held = start.clone();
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
    boolean level = check(limits.inputs(), step.u, step);
    boolean input = check(limits.changes(), change, step) || level;
    inputViolations += input ? 1 : 0;
    violations += check(limits.states(), step.x, step) || input ? 1 : 0;
    if (step.lags()) {
      firstLag = laggingSteps++ == 0 ? step.k : firstLag;
      lastLag = step.k;
    }
    lagsAtEnd = step.lags();
    statuses.merge(step.status, 1L, Long::sum);
    if (pattern.length() < SHOWN_STEPS) {
      pattern.append(step.transmit ? '|' : '.');
    }
  }

  /** Notes the rows that v breaks, and returns whether there are any. */
  private boolean check(List<HalfSpace> polytope, double[] v, Step step) {
    boolean broken = false;
    for (HalfSpace row : polytope) {
      if (row.excludes(v)) {
        breaches.merge(
            row.key(), new Breach(row, step.k, 1, row.excess(v), step.status), Breach::plus);
        broken = true;
      }
    }
    return broken;
  }

  public Problem problem() {
    return problem;
  }

  /** The constraints that were broken, in the order in which that first happened. */
  public List<Breach> breaches() {
    return List.copyOf(breaches.values());
  }

  /**
   * The number of steps in which the controller steered to a steady state short of the setpoint's.
   */
  public long laggingSteps() {
    return laggingSteps;
  }

  /** Says when that was, if ever. */
  public Optional<String> lag() {
    if (laggingSteps == 0) {
      return Optional.empty();
    }
    return Optional.of(
        "To keep the constraints, the target lagged the setpoint in "
            + (laggingSteps == 1
                ? "step %s.".formatted(firstLag)
                : "%s steps, from step %s to %s."
                    .formatted(laggingSteps, firstLag, lagsAtEnd ? "the end" : "step " + lastLag)));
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

  public Map<StepStatus, Long> statuses() {
    return statuses;
  }

  /** The first decisions: '|' for a transmission and '.' for a hold. */
  public String pattern() {
    return pattern.toString();
  }
}
