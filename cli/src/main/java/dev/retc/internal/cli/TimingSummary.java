package dev.retc.internal.cli;

import dev.retc.internal.design.Design;
import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.Plot;
import dev.retc.internal.timing.HorizonTiming;
import dev.retc.internal.timing.Limited;
import dev.retc.internal.timing.TimingStudy;
import dev.retc.internal.timing.Verdict;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
    Optional<Limited> limited,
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
    limited.ifPresent(
        with ->
            conclusion
                .put("limited_worst_us", with.timing().worst())
                .put("limited_cut_short", with.cutShort())
                .put("limited_cost_ratio", with.costRatio()));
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
        new Plot("cost", "Cost over " + TimingStudy.SIMULATED_STEPS + " steps", "horizon", "cost")
            .add(
                "cost",
                Plot.Style.JOINED_DOTS,
                horizons,
                each(
                    timing ->
                        TimingStudy.simulatedCost(
                            design.retuned(Keys.HORIZON.is(timing.horizon())))));
    Page page = new Page(problem, "Microseconds for one decision").table(table().rows(), 1);
    conclusions().forEach(page::text);
    return page.plots(List.of(times, costs));
  }

  private double[] each(ToDoubleFunction<HorizonTiming> value) {
    return timings.stream().mapToDouble(value).toArray();
  }

  Table table() {
    Table table =
        new Table()
            .row(
                "horizon",
                "schedules",
                "tables",
                "median",
                "worst",
                "warm median",
                "warm worst",
                "recovery",
                "most work",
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
          timing.worstWork(),
          timing.allocatedBytes() + " B");
    }
    return table;
  }

  List<String> conclusions() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Warm decisions start from the last step's plan; recovery is the worst of states that have none.");
    lines.add(
        searched
            ? "The worst times are the slowest that a search found, not bounds."
            : "The worst times are those of the given states, not bounds.");
    lines.add("Only a time limit bounds the time in any state; retc run sets one.");
    double tail = timings.stream().mapToDouble(timing -> timing.tail().most()).max().orElse(0);
    lines.add(
        "This machine added up to "
            + Numbers.brief(tail, 2)
            + " us to single decisions"
            + (tail > verdict.budget() * (margin - 1) ? ", more than the margin leaves." : "."));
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
    limited.map(TimingSummary::describe).ifPresent(lines::add);
    return lines;
  }

  private static String describe(Limited with) {
    String measured =
        "With controller.work_limit = %d, horizon %d took at most %s us on the same states, and %d of %d were cut short."
            .formatted(
                with.workLimit(),
                with.timing().horizon(),
                Numbers.brief(with.timing().worst(), 3),
                with.cutShort(),
                with.states());
    return Double.isFinite(with.costRatio())
        ? measured
            + " The cost of the problem's scenario changes by "
            + Numbers.brief(100 * (with.costRatio() - 1), 2)
            + " %."
        : measured;
  }
}
