package dev.retc.internal.cli;

import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.host.supervisor.RunReport;
import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.Plot;
import dev.retc.internal.report.TracePlots;
import dev.retc.internal.sim.Recording;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** How the results of a run are printed. */
record RunSummary(Job job, RunReport report, boolean virtual) {
  private static final List<Total> FAULTS =
      List.of(
          Total.SKIPPED_STEPS,
          Total.LATE_UPDATES,
          Total.REFUSED_UPDATES,
          Total.EXPIRED_UPDATES,
          Total.LOST_SAMPLES,
          Total.DAMAGED_FRAMES,
          Total.REPEATED_FRAMES,
          Total.LOST_ROWS);

  /** A smaller share of lost updates is not worth planning for. */
  private static final double LEAST_LOSS = 0.02;

  private Problem problem() {
    return job.problem();
  }

  private boolean controls() {
    return job instanceof Job.ClosedLoop;
  }

  static List<Plot> plots(Job job, Recording recording) {
    return job instanceof Job.ClosedLoop
        ? new TracePlots(job.problem(), Map.of("rollout", recording)).all(false)
        : new TracePlots(job.problem(), Map.of("recorded", recording)).signals();
  }

  Json json() {
    Json json =
        Summaries.json(report.tally(), virtual)
            .put("cost", report.cost())
            .put("deadline_misses", report.deadlineMisses())
            .put("largest_gap", report.largestGap())
            .put("loss", report.loss());
    report.totals().forEach((total, count) -> json.put(key(total), count));
    json.put("response_us", percentiles(report.response()))
        .put("lateness_us", percentiles(report.lateness()));
    report.failure().ifPresent(failure -> json.put("failure", failure));
    return json;
  }

  private static String key(Total total) {
    return total.name().toLowerCase(Locale.ROOT);
  }

  static Json percentiles(Histogram nanos) {
    return new Json()
        .put("median", nanos.getValueAtPercentile(50) / 1e3)
        .put("p99", nanos.getValueAtPercentile(99) / 1e3)
        .put("p999", nanos.getValueAtPercentile(99.9) / 1e3)
        .put("max", nanos.getMaxValue() / 1e3);
  }

  static String spread(Histogram nanos) {
    return String.format(
        "median %s us, 99 %% %s us, 99.9 %% %s us, most %s us",
        micros(nanos, 50), micros(nanos, 99), micros(nanos, 99.9), micros(nanos, 100));
  }

  private static String micros(Histogram nanos, double percentile) {
    return Numbers.brief(nanos.getValueAtPercentile(percentile) / 1e3, 3);
  }

  Table table() {

    Table table = controls() ? new Table().row("Cost", report.cost()) : new Table();
    table
        .row("Transmissions", report.total(Total.TRANSMISSIONS))
        .row("Lost updates", loss())
        .row("Response", spread(report.response()))
        .row("Lateness", spread(report.lateness()))
        .row("Deadline misses", report.deadlineMisses());
    return (controls() ? table.row("Cut short", cutShort()) : table)
        .row("Faults", faults(report.failure(), report::total))
        .row(
            "Memory",
            Words.count(report.total(Total.ALLOCATED_BYTES), "byte")
                + " allocated by the loop, "
                + Words.count(report.total(Total.COLLECTIONS), "collection"));
  }

  static String faults(Optional<String> failure, ToLongFunction<Total> totals) {
    Stream<String> counted =
        FAULTS.stream()
            .filter(total -> totals.applyAsLong(total) > 0)
            .map(total -> key(total).replace('_', ' ') + " " + totals.applyAsLong(total));
    // The advice that follows a failure's first clause is printed at the end.
    String faults =
        Stream.concat(failure.map(text -> text.split("; |\\. ", 2)[0]).stream(), counted)
            .collect(Collectors.joining("; "));
    return faults.isEmpty() ? "none" : faults;
  }

  private String loss() {
    return report.total(Total.LOST_UPDATES) == 0
        ? "none"
        : "%s of the %s that samples could show, or %s %%"
            .formatted(
                report.total(Total.LOST_UPDATES),
                report.total(Total.CHECKED_UPDATES),
                Numbers.brief(100 * report.loss(), 2));
  }

  /** Suggests the key if the loss is clearly another than the controller expects. */
  Optional<String> advice() {
    double expected = problem().tuning().expectedLoss();
    double larger = Math.max(expected, report.loss());
    double luck =
        2 * Math.sqrt(larger * (1 - larger) / (double) report.total(Total.CHECKED_UPDATES));
    return Optional.of(
            "%s %% of the updates were lost, but plans expect %s %%; set controller.expected_loss = %s"
                .formatted(
                    Numbers.brief(100 * report.loss(), 2),
                    Numbers.brief(100 * expected, 2),
                    Numbers.brief(report.loss(), 2)))
        .filter(unused -> controls() && report.failure().isEmpty())
        .filter(unused -> Math.abs(report.loss() - expected) > Math.max(LEAST_LOSS, luck));
  }

  private String cutShort() {
    long count = report.total(Total.CUT_SHORT);
    return count == 0
        ? "none"
        : Words.count(count, "decision")
            + (report.largestGap() > 0
                ? "; those that kept all constraints missed the optimum by at most "
                    + Numbers.brief(report.largestGap(), 3)
                : "");
  }

  Page page(Recording recording) {
    double[] rarities = rarities(report.lateness().getTotalCount());
    Plot latency =
        new Plot("latency", "Latency", "exceeded in one step of 10^n", "microseconds")
            .add("response", Plot.Style.LINE, rarities, exceeded(report.response(), rarities))
            .add("lateness", Plot.Style.LINE, rarities, exceeded(report.lateness(), rarities));
    Page page =
        new Page(problem(), "A run of " + Words.count(report.total(Total.STEPS), "step"))
            .table(table().rows(), 0);
    Summaries.notes(report.tally(), virtual).forEach(page::text);
    report.failure().ifPresent(failure -> page.fault("It failed: " + failure));
    return page.plots(List.of(latency)).plots(plots(job, recording));
  }

  /** Values of n up to 10^n = 2 · steps, where no step takes longer, so that the slowest shows. */
  static double[] rarities(long steps) {
    double decades = Math.log10(Math.max(10, 2.0 * steps));
    return IntStream.rangeClosed(1, 100).mapToDouble(i -> i * decades / 100).toArray();
  }

  /** One step in 10^n takes longer than the microseconds at n. */
  static double[] exceeded(Histogram nanos, double[] rarities) {
    return Arrays.stream(rarities)
        .map(n -> nanos.getValueAtPercentile(100 - 100 * Math.pow(10, -n)) / 1e3)
        .toArray();
  }

  void print(PrintWriter out) {
    out.println(
        Words.printable(problem().name()) + ", " + Words.count(report.total(Total.STEPS), "step"));
    table().print(out);
    if (controls()) {
      Summaries.printStatuses(report.tally(), out);
    }
    Summaries.notes(report.tally(), virtual).forEach(out::println);
    if (controls()) {
      Summaries.printPattern(report.tally(), out);
    }
  }
}
