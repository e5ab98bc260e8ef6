package dev.retc.internal.cli;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.timing.HorizonTiming;
import dev.retc.internal.timing.Verdict;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * How the results of timing are printed.
 *
 * @param searched whether the states were searched for, not given
 */
record TimingSummary(
    Problem problem,
    List<HorizonTiming> timings,
    Verdict verdict,
    double margin,
    boolean searched) {
  Json json() {
    Json conclusion = new Json().put("margin", margin).put("budget_us", verdict.budget());
    verdict.longest().ifPresent(timing -> conclusion.put("longest_horizon", timing.horizon()));
    verdict
        .next()
        .ifPresent(
            timing ->
                conclusion
                    .put("next_horizon", timing.horizon())
                    .put("work_limit", verdict.workLimit(timing)));
    return new Json()
        .put("horizons", timings.stream().map(this::json).toList())
        .put("searched", searched)
        .put("verdict", conclusion);
  }

  private Json json(HorizonTiming timing) {
    return new Json()
        .put("horizon", timing.horizon())
        .put("schedules", timing.schedules())
        .put("table_bytes", timing.tableBytes())
        .put("median_us", timing.cold().median())
        .put("worst_us", timing.cold().worst())
        .put("warm_median_us", timing.warm().median())
        .put("warm_worst_us", timing.warm().worst())
        .put("recovery_median_us", timing.recovery().median())
        .put("recovery_worst_us", timing.recovery().worst())
        .put("tail_999_us", timing.tail().rare())
        .put("tail_max_us", timing.tail().most())
        .put("worst_work", timing.worstWork())
        .put("work_limit", verdict.workLimit(timing))
        .put("allocated_bytes", timing.allocatedBytes())
        .put(
            "slowest_state",
            new Json()
                .put("k", timing.slowest().k())
                .put("tokens", timing.slowest().tokens())
                .put("x", timing.slowest().x())
                .put("w", timing.slowest().w()));
  }

  void print(PrintWriter out) {
    out.println(Words.printable(problem.name()) + ", microseconds for one decision");
    table().print(out);
    out.println();
    conclusions().forEach(out::println);
  }

  Table table() {
    Table table =
        new Table()
            .row("", "", "", "cold", "", "warm", "", "recovery", "machine", "adds")
            .row(
                "horizon",
                "schedules",
                "tables",
                "median",
                "worst",
                "median",
                "worst",
                "worst",
                "99.9 %",
                "most",
                "work",
                "allocated");
    for (HorizonTiming timing : timings) {
      table.row(
          timing.horizon(),
          timing.schedules(),
          Numbers.bytes(timing.tableBytes()),
          Numbers.brief(timing.cold().median(), 3),
          Numbers.brief(timing.cold().worst(), 3),
          Numbers.brief(timing.warm().median(), 3),
          Numbers.brief(timing.warm().worst(), 3),
          timing.recovery().worst() > 0 ? Numbers.brief(timing.recovery().worst(), 3) : "-",
          Numbers.brief(timing.tail().rare(), 2),
          Numbers.brief(timing.tail().most(), 2),
          timing.worstWork(),
          timing.allocatedBytes() + " B");
    }
    return table;
  }

  List<String> conclusions() {
    List<String> lines = new ArrayList<>();
    lines.add(
        searched
            ? "The worst times are the slowest that a search found, not bounds."
            : "The worst times are those of the given states, not bounds.");
    lines.add("Only controller.work_limit bounds a decision, in units of work.");
    double tail = timings.stream().mapToDouble(timing -> timing.tail().most()).max().orElse(0);
    if (tail > verdict.budget() * (margin - 1)) {
      lines.add(
          "This machine once added "
              + Numbers.brief(tail, 2)
              + " us, more than the margin leaves.");
    }
    String within =
        " fits in "
            + Numbers.brief(verdict.budget(), 3)
            + " us, the period with a margin of "
            + Numbers.brief(margin)
            + ".";
    lines.add(
        verdict
            .longest()
            .map(
                timing ->
                    "Verdict: horizon "
                        + timing.horizon()
                        + (verdict.next().isEmpty()
                            ? ", the longest measured,"
                            : " is the longest that")
                        + within)
            .orElse("Verdict: no horizon measured" + within));
    HorizonTiming limited = verdict.next().orElse(timings.get(timings.size() - 1));
    long limit = verdict.workLimit(limited);
    if (limit > 0) {
      lines.add(
          ("Horizon "
                  + limited.horizon()
                  + (verdict.next().isPresent()
                      ? " would fit"
                      : " would keep to that in any state"))
              + (" with controller.work_limit = " + limit + "."));
    }
    return lines;
  }
}
