package dev.retc.internal.cli;

import dev.retc.internal.design.Design;
import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.TracePlots;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Tally;
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.Rivals;
import dev.retc.internal.study.Saving;
import dev.retc.internal.study.Trial;
import dev.retc.internal.study.VerdictText;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One simulated run beside periodic MPC, for a person. */
final class SimulationSummary {
  private final Tally tally;
  private final Map<String, Outcome> outcomes = new LinkedHashMap<>();
  private final List<String> verdict = new ArrayList<>();

  /** {@code phased} is the same controller in all phases. */
  SimulationSummary(String name, Tally tally, Outcome phased) {
    this.tally = tally;
    outcomes.put(name, phased);
  }

  /** Adds periodic MPC, and the verdict against it on the controller called {@code subject}. */
  void judge(ProblemSource source, Trial trial, String subject) {
    Design design;
    try {
      design = source.design();
    } catch (BadInput | JobFailed e) {
      verdict.add("Periodic MPC cannot be run for comparison: " + e.getMessage());
      return;
    }
    Saving saving = Saving.of(own(), new Rivals(design, trial));
    if (saving.periodic().failure().isEmpty()) {
      outcomes.put("periodic mpc", saving.periodic());
    }
    verdict.addAll(VerdictText.of(saving, subject));
  }

  private Outcome own() {
    return outcomes.values().iterator().next();
  }

  private Table totals() {
    int phases = own().costByPhase().length;
    Table table =
        phases > 1 ? Summaries.table("mean cost of " + phases + " phases") : Summaries.table();
    outcomes.forEach(
        (name, outcome) ->
            Summaries.addRow(
                table,
                name,
                outcome.runs().get(0).tally(),
                phases > 1 ? new String[] {Summaries.cost(outcome)} : new String[0]));
    return table;
  }

  void print(PrintWriter out) {
    totals().print(out);
    ResponseTable.print(tally.problem(), outcomes, out);
    verdict.forEach(out::println);
  }

  Page page(Page empty, Recording trace) {
    Map<String, Recording> traces = new LinkedHashMap<>();
    outcomes.forEach(
        (name, outcome) ->
            traces.put(name, traces.isEmpty() ? trace : outcome.first().orElseThrow()));
    empty.table(totals().rows(), 1).text(String.join(" ", verdict));
    return ResponseTable.addTo(empty, tally.problem(), outcomes)
        .text(String.join(" ", Summaries.notes(tally, true)))
        .text(Summaries.AS_WRITTEN)
        .plots(new TracePlots(tally.problem(), traces).all(true));
  }
}
