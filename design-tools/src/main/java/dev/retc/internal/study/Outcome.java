package dev.retc.internal.study;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Tally;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * How one controller did on one scenario, over its seeds; or why it could not be run.
 *
 * @param first the trace of the first seed
 */
public record Outcome(List<Tally> runs, Optional<Recording> first, Optional<String> failure) {
  public static Outcome of(Tally run) {
    return new Outcome(List.of(run), Optional.empty(), Optional.empty());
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

  /** The mean units of search in a run. */
  double work() {
    return runs.stream().mapToLong(Tally::work).average().orElse(Double.NaN);
  }

  public boolean keepsBucket() {
    return failure.isEmpty() && runs.stream().allMatch(Tally::keepsBucket);
  }
}
