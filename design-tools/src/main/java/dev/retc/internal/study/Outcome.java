package dev.retc.internal.study;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.StepResponses;
import dev.retc.internal.sim.Tally;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How one controller did in a {@link Trial}; or why it could not be run.
 *
 * @param first the trace of the scenario as it is written, with its first seed
 * @param responses to the setpoint's steps, without noise, as means over the phases
 */
public record Outcome(
    List<Run> runs,
    Optional<Recording> first,
    List<StepResponses.Response> responses,
    Optional<String> failure) {
  /** Phases whose costs differ by a larger share are worth telling apart. */
  static final double WIDE = 0.02;

  /** One run. Its events come {@code phase} steps later than written, and seeds count from 0. */
  public record Run(int phase, int seed, Tally tally) {}

  public static Outcome of(Tally run) {
    return of(List.of(new Run(0, 0, run)));
  }

  static Outcome of(List<Run> runs) {
    return new Outcome(runs, Optional.empty(), List.of(), Optional.empty());
  }

  /** Turns a refusal into an outcome, so that one failure does not end a study. */
  static Outcome attempt(Supplier<Outcome> job) {
    try {
      return job.get();
    } catch (BadInput | JobFailed e) {
      return failed(String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return failed("out of memory; raise the heap, or lower controller.horizon");
    }
  }

  static Outcome failed(String reason) {
    return new Outcome(List.of(), Optional.empty(), List.of(), Optional.of(reason));
  }

  /** The problem of the first run, which must exist. */
  public Problem problem() {
    return runs.get(0).tally.problem();
  }

  /** The runs of the scenario as it is written. */
  public Outcome asWritten() {
    return failure.isPresent() ? this : of(runs.stream().filter(run -> run.phase == 0).toList());
  }

  /** The mean over all runs, like the transmissions and violations; NaN after a failure. */
  public double cost() {
    return mean(Tally::cost);
  }

  /** The same with the price of the updates. */
  public double pricedCost(double price) {
    return cost() + price * transmissions();
  }

  /** For each phase, the mean over the seeds. */
  public double[] costByPhase() {
    return costBy(Run::phase);
  }

  /** For each seed, the mean over the phases. */
  double[] costBySeed() {
    return costBy(Run::seed);
  }

  private double[] costBy(Function<Run, Integer> group) {
    return runs.stream()
        .collect(
            Collectors.groupingBy(
                group, TreeMap::new, Collectors.averagingDouble(run -> run.tally.cost())))
        .values()
        .stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** The least and the most that a phase costs. */
  public double[] range() {
    return new double[] {StatUtils.min(costByPhase()), StatUtils.max(costByPhase())};
  }

  public boolean dependsOnPhase() {
    return range()[1] - range()[0] > WIDE * cost();
  }

  /** The sample standard deviation of the cost over the seeds; 0 for a single one. */
  public double spread() {
    return costBySeed().length < 2 ? 0 : Math.sqrt(StatUtils.variance(costBySeed()));
  }

  public double transmissions() {
    return mean(tally -> (double) tally.transmissions());
  }

  public double violations() {
    return mean(tally -> (double) tally.violations());
  }

  /** The mean units of search in a run. */
  double work() {
    return mean(tally -> (double) tally.work());
  }

  private double mean(ToDoubleFunction<Tally> figure) {
    return runs.stream().map(Run::tally).mapToDouble(figure).average().orElse(Double.NaN);
  }

  public boolean keepsBucket() {
    return failure.isEmpty() && runs.stream().allMatch(run -> run.tally.keepsBucket());
  }
}
