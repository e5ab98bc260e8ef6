package dev.retc.internal.cli;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.study.Outcome;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the totals of a run are printed, by every command that makes one. */
final class Summaries {
  private static final int STEPS_IN_A_LINE = 60;
  private static final int SHOWN_BREACHES = 4;

  static final String AS_WRITTEN =
      "The traces below are of the scenario as it is written, with its own seed.";

  private Summaries() {}

  static Json json(Tally tally, boolean simulated) {
    return new Json()
        .put("steps", tally.steps())
        .put("cost", tally.cost())
        .put("transmissions", tally.transmissions())
        .put("violations", tally.violations())
        .put("input_violations", tally.inputViolations())
        .put("keeps_bucket", tally.keepsBucket())
        .put("statuses", tally.statuses())
        .put("lagging_steps", tally.laggingSteps())
        .put(
            "broken_bounds",
            tally.breaches().stream()
                .map(
                    breach ->
                        new Json()
                            .put("bound", breach.bound().key())
                            .put("steps", breach.steps())
                            .put("first_step", breach.firstStep())
                            .put("excess", breach.excess())
                            .put("cause", breach.likelyCause(tally.problem(), simulated)))
                .toList());
  }

  /** Says when the target lagged, and which constraints were broken. */
  static List<String> notes(Tally tally, boolean simulated) {
    List<String> notes = new ArrayList<>(tally.lag().stream().toList());
    notes.addAll(breaches(tally, simulated));
    Problem.Tuning tuning = tally.problem().tuning();
    if (tally.breaches().size() > 1
        && !tuning.stabilityFirst().orElseGet(() -> Sampled.of(tally.problem()).isUnstable())
        && tally.statuses().getOrDefault(StepStatus.RELAXED, 0L) > 4L * tuning.horizon()) {
      notes.add(
          "Recovery took long. With controller.recovery = \"stability\" it bends more bounds, but may get back sooner.");
    }
    return notes;
  }

  static List<String> breaches(Tally tally, boolean simulated) {
    List<String> lines = new ArrayList<>();
    tally.breaches().stream()
        .limit(SHOWN_BREACHES)
        .forEach(breach -> lines.add(Words.printable(breach.describe(tally.problem(), simulated))));
    if (tally.breaches().size() > SHOWN_BREACHES) {
      lines.add("In all, " + tally.breaches().size() + " constraints were broken.");
    }
    return lines;
  }

  /** The mean, with the spread over the seeds, and the range over the phases if that is wide. */
  static String cost(Outcome outcome) {
    if (!Double.isFinite(outcome.cost())) {
      return "unstable";
    }
    double[] range = outcome.range();
    return Numbers.brief(outcome.cost())
        + (outcome.spread() > 1e-12 * outcome.cost()
            ? " +- " + Numbers.brief(outcome.spread(), 2)
            : "")
        + (outcome.dependsOnPhase()
            ? " (" + Numbers.brief(range[0], 4) + " to " + Numbers.brief(range[1], 4) + ")"
            : "");
  }

  /** {@code further} are the headings of columns at the end. */
  static Table table(String... further) {
    return new Table()
        .row(
            Stream.concat(
                    Stream.of("controller", "cost", "transmissions", "bucket", "constraints"),
                    Stream.of(further))
                .toArray());
  }

  static Table addRow(Table table, String name, Tally tally, String... further) {
    Stream<Object> totals =
        Stream.of(
            name,
            tally.diverged() ? "unstable" : tally.cost(),
            tally.transmissions(),
            tally.keepsBucket() ? "kept" : "broken",
            tally.violations() == 0
                ? "kept"
                : "broken in " + Words.count(tally.violations(), "step"));
    return table.row(Stream.concat(totals, Stream.of(further)).toArray());
  }

  static void printStatuses(Tally tally, PrintWriter out) {
    out.println(
        tally.statuses().entrySet().stream()
            .map(entry -> entry.getValue() + " " + entry.getKey())
            .collect(Collectors.joining(", ", "Decisions: ", ".")));
  }

  static void printPattern(Tally tally, PrintWriter out) {
    out.println("Sent at |, held at .");
    Table table = new Table();
    String pattern = tally.pattern();
    for (int k = 0; k < pattern.length(); k += STEPS_IN_A_LINE) {
      table.row("k = " + k, pattern.substring(k, Math.min(pattern.length(), k + STEPS_IN_A_LINE)));
    }
    table.print(out);
  }
}
