package dev.retc.internal.sim;

import dev.retc.internal.problem.Problem;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** The end of a trace, as far back as a plot can show every step. Any thread may use it. */
public final class LatestSteps implements Consumer<Step> {
  private final Problem problem;
  private final Deque<Step> steps = new ArrayDeque<>();

  /** The cost of the steps that have been dropped. */
  private double earlierCost;

  public LatestSteps(Problem problem) {
    this.problem = problem;
  }

  @Override
  public synchronized void accept(Step step) {
    if (steps.size() == Envelope.MOST_POINTS) {
      earlierCost += steps.removeFirst().stageCost;
    }
    steps.addLast(new Step(problem).copyFrom(step));
  }

  public synchronized Recording recording() {
    Recording recording = new Recording(earlierCost);
    steps.forEach(recording);
    return recording;
  }
}
