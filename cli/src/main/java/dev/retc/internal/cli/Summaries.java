package dev.retc.internal.cli;

import dev.retc.internal.sim.Tally;
import java.io.PrintWriter;
import java.util.stream.Collectors;

/** How the totals of a run are printed, by every command that makes one. */
final class Summaries {
  private static final int STEPS_IN_A_LINE = 60;

  private Summaries() {}

  static Json json(Tally tally) {
    return new Json()
        .put("steps", tally.steps())
        .put("cost", tally.cost())
        .put("transmissions", tally.transmissions())
        .put("violations", tally.violations())
        .put("input_violations", tally.inputViolations())
        .put("keeps_bucket", tally.keepsBucket())
        .put("statuses", tally.statuses());
  }

  static Table table() {
    return new Table().row("controller", "cost", "transmissions", "bucket", "constraints");
  }

  static Table addRow(Table table, String name, Tally tally) {
    return table.row(
        name,
        tally.diverged() ? "unstable" : tally.cost(),
        tally.transmissions(),
        tally.keepsBucket() ? "kept" : "broken",
        tally.violations() == 0 ? "kept" : "broken in " + tally.violations() + " steps");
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
