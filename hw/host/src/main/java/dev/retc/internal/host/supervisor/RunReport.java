package dev.retc.internal.host.supervisor;

import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.sim.Tally;
import java.util.Map;
import java.util.Optional;
import org.HdrHistogram.Histogram;

/**
 * What came of a run. The cost and the totals are the loop's own; the rest covers the rows that
 * reached the supervisor.
 *
 * @param largestGap among the decisions that were cut short and kept all constraints
 * @param response nanoseconds from a sample's arrival to its decision
 * @param lateness nanoseconds by which samples were read late
 * @param failure why the run ended early or beyond a bound, if it did
 */
public record RunReport(
    double cost,
    double largestGap,
    Map<Total, Long> totals,
    Tally tally,
    Histogram response,
    Histogram lateness,
    Optional<String> failure) {

  public long total(Total total) {
    return totals.getOrDefault(total, 0L);
  }

  /** The share of the updates that did not take effect, among those that a sample could show. */
  public double loss() {
    return (double) total(Total.LOST_UPDATES) / (double) Math.max(1, total(Total.CHECKED_UPDATES));
  }

  /** Steps whose decision was not made, or did not reach the board, in time. */
  public long deadlineMisses() {
    return total(Total.SKIPPED_STEPS) + total(Total.LATE_UPDATES);
  }
}
