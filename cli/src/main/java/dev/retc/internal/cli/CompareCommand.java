package dev.retc.internal.cli;

import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.TracePlots;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.study.Comparison;
import dev.retc.internal.study.Outcome;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
    name = "compare",
    description = "Run rollout, periodic and event-triggered control on the same scenario.",
    footer = {
      "  retc compare examples/two-mass-spring.toml --steps 501",
      "  retc compare examples/burst.toml --set scenario.loss=0.1 --report compare.html"
    })
final class CompareCommand extends StudyCommand {
  @Override
  public void run() {
    checkOptions();
    Problem problem = open(report.page).problem();
    Setpoints.warnings(problem).forEach(this::warn);
    List<Comparison.Entry> entries = Comparison.run(problem, steps, seeds);
    Comparison.Entry best =
        entries.subList(0, 2).stream()
            .filter(entry -> entry.outcome().failure().isEmpty())
            .min(Comparator.comparingDouble(entry -> entry.outcome().cost()))
            .orElseThrow(() -> new JobFailed(entries.get(0).outcome().failure().orElseThrow()));
    String verdict = verdict(best, entries.get(2).outcome());

    Table table =
        new Table().row(Stream.concat(Stream.of("controller", "with"), COLUMNS.stream()).toArray());
    entries.forEach(
        entry ->
            table.row(
                Stream.concat(
                        Stream.of(entry.name(), entry.setting()), cells(entry.outcome()).stream())
                    .toArray()));
    report.write(() -> page(problem, entries, best).table(table.rows(), 1).text(verdict));
    if (json) {
      List<Json> controllers =
          entries.stream()
              .map(
                  entry ->
                      put(
                          new Json().put("name", entry.name()).put("setting", entry.setting()),
                          entry.outcome()))
              .toList();
      new Json().put("steps", steps).put("controllers", controllers).print(out());
    } else {
      out().println(Words.printable(problem.name()) + ", " + extent(problem));
      table.print(out());
      out().println(verdict);
    }
  }

  private static String verdict(Comparison.Entry best, Outcome periodic) {
    double change = 100 * (best.outcome().cost() / periodic.cost() - 1);
    if (!(periodic.cost() > 0 && Double.isFinite(periodic.cost()) && Double.isFinite(change))) {
      return periodic.cost() == 0
          ? "Nothing moves the plant; set initial.x or add a scenario."
          : "A loop is unstable, so the costs cannot be compared.";
    }
    String caveat = change > 0 ? ". A longer horizon may help; see retc sweep." : ".";
    if (periodic.violations() > best.outcome().violations()) {
      caveat = ". Periodic control breaks more constraints.";
    }
    return "Rollout ("
        + best.name()
        + ") costs "
        + Numbers.brief(Math.abs(change), 3)
        + " % "
        + (change <= 0 ? "less" : "more")
        + " than periodic control"
        + caveat;
  }

  private Page page(Problem problem, List<Comparison.Entry> entries, Comparison.Entry best) {
    Map<String, Recording> traces = new LinkedHashMap<>();
    entries.forEach(
        entry -> entry.outcome().first().ifPresent(run -> traces.put(entry.name(), run)));
    return new Page(
            problem,
            "Comparison over "
                + extent(problem)
                + ". Bucket, states and inputs are those of "
                + best.name()
                + ".")
        .plots(List.of(TracePlots.cumulativeCost(traces)))
        .plots(TracePlots.signals(problem, best.outcome().first().orElseThrow()));
  }
}
