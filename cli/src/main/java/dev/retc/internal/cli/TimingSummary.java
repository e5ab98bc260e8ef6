package dev.retc.internal.cli;

import dev.retc.internal.design.Design;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.Plot;
import dev.retc.internal.sim.Policies;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.timing.HorizonTiming;
import dev.retc.internal.timing.Verdict;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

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
  private static final int SIMULATED_STEPS = 500;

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

  Page page(Design design) {
    double[] horizons = timings.stream().mapToDouble(HorizonTiming::horizon).toArray();
    Plot times =
        new Plot("time", "Solve time", "horizon", "microseconds")
            .logarithmic()
            .add("median", Plot.Style.JOINED_DOTS, horizons, each(timing -> timing.cold().median()))
            .add("worst", Plot.Style.JOINED_DOTS, horizons, each(timing -> timing.cold().worst()))
            .add(
                "worst, warm",
                Plot.Style.JOINED_DOTS,
                horizons,
                each(timing -> timing.warm().worst()))
            .add(
                "worst recovery",
                Plot.Style.JOINED_DOTS,
                horizons,
                each(timing -> timing.recovery().worst()))
            .level("budget", Plot.Style.LINE, horizons, verdict.budget());
    Plot costs =
        new Plot("cost", "Cost over " + SIMULATED_STEPS + " steps", "horizon", "cost")
            .add(
                "cost",
                Plot.Style.JOINED_DOTS,
                horizons,
                each(timing -> simulatedCost(design, timing.horizon())));
    Page page = new Page(problem, "Microseconds for one decision").table(table().rows(), 2);
    conclusions().forEach(page::text);
    return page.plots(List.of(times, costs));
  }

  private double[] each(ToDoubleFunction<HorizonTiming> value) {
    return timings.stream().mapToDouble(value).toArray();
  }

  private static double simulatedCost(Design design, int horizon) {
    Design retuned = design.retuned("controller.horizon=" + horizon);
    try {
      return Simulator.run(
              retuned.problem(),
              Policies.rollout(retuned.problem(), retuned.compile()),
              SIMULATED_STEPS)
          .cost();
    } catch (JobFailed infeasible) {
      return Double.NaN;
    }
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
          "Horizon "
              + limited.horizon()
              + (verdict.next().isPresent() ? " would fit" : " would keep to that in any state")
              + " with controller.work_limit = "
              + limit
              + ".");
    }
    return lines;
  }
}
