package dev.retc.internal.timing;

import java.util.List;
import java.util.Optional;

/**
 * Which horizon is safe at a sampling period.
 *
 * @param budget the microseconds that a decision may take: the period divided by the margin
 * @param longest the longest horizon measured that fits, with all shorter ones
 * @param next the first that does not fit
 */
public record Verdict(
    double budget, Optional<HorizonTiming> longest, Optional<HorizonTiming> next) {
  /** Takes timings in order of their horizons. */
  public static Verdict of(List<HorizonTiming> timings, double periodSeconds, double margin) {
    double budget = 1e6 * periodSeconds / margin;
    int fitting = (int) timings.stream().takeWhile(timing -> timing.worst() <= budget).count();
    return new Verdict(
        budget,
        timings.stream().limit(fitting).reduce((shorter, longer) -> longer),
        timings.stream().skip(fitting).findFirst());
  }

  /**
   * Returns the work that fits the budget at a horizon's slowest pace. An easy decision's time is
   * set aside twice: for the set-up, and for replaying the earlier plan, but no more than half the
   * budget.
   */
  public long workLimit(HorizonTiming timing) {
    double fixed = 2 * Math.min(timing.cold().median(), timing.warm().median());
    return Math.max(1, (long) (Math.max(budget - fixed, budget / 2) / timing.microsPerUnit()));
  }
}
