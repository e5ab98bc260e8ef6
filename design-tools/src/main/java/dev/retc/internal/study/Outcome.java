package dev.retc.internal.study;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * How one controller did on one scenario, over its seeds; or why it could not be run.
 *
 * @param first the trace of the first seed
 */
public record Outcome(List<Tally> runs, Optional<Recording> first, Optional<String> failure) {
  /** Runs the scenario's seed and those after it, or that alone if nothing is random. */
  static Outcome of(Problem problem, Policy policy, long steps, int seeds) {
    Recording first = new Recording();
    List<Tally> runs = new ArrayList<>(List.of(Simulator.run(problem, policy, steps, first)));
    for (int i = 1; i < seeds && problem.scenario().isRandom(); i++) {
      runs.add(
          Simulator.run(
              problem.with("scenario.seed=" + (problem.scenario().seed() + i)), policy, steps));
    }
    return new Outcome(runs, Optional.of(first), Optional.empty());
  }

  /** Turns a refusal into an outcome, so that one failure does not end a study. */
  static Outcome attempt(Supplier<Outcome> job) {
    try {
      return job.get();
    } catch (BadInput | JobFailed e) {
      return failed(String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return failed("out of memory; lower controller.horizon, or raise the heap");
    }
  }

  static Outcome failed(String reason) {
    return new Outcome(List.of(), Optional.empty(), Optional.of(reason));
  }

  /** Lets go of the trace. */
  Outcome untraced() {
    return new Outcome(runs, Optional.empty(), failure);
  }

  /** The mean over the seeds, like the transmissions and violations; NaN after a failure. */
  public double cost() {
    return runs.stream().mapToDouble(Tally::cost).average().orElse(Double.NaN);
  }

  /** The sample standard deviation of the cost; 0 for a single run. */
  public double spread() {
    double mean = cost();
    double squares = runs.stream().mapToDouble(run -> Math.pow(run.cost() - mean, 2)).sum();
    return runs.size() < 2 ? 0 : Math.sqrt(squares / (runs.size() - 1));
  }

  public double transmissions() {
    return runs.stream().mapToLong(Tally::transmissions).average().orElse(Double.NaN);
  }

  public double violations() {
    return runs.stream().mapToLong(Tally::violations).average().orElse(Double.NaN);
  }

  public boolean keepsBucket() {
    return failure.isEmpty() && runs.stream().allMatch(Tally::keepsBucket);
  }
}
