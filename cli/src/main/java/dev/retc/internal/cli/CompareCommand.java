package dev.retc.internal.cli;

import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.Plot;
import dev.retc.internal.report.TracePlots;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.study.Comparison;
import dev.retc.internal.study.Frontier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "compare",
    description = "Run rollout, periodic and event-triggered control on the same scenario.",
    footer = {
      "  retc compare examples/two-mass-spring.toml --steps 501",
      "  retc compare examples/burst.toml --set scenario.loss=0.1 --report compare.html"
    })
final class CompareCommand extends StudyCommand {
  /** The rivals that keep the same limits, and so are drawn beside rollout. */
  private static final List<String> FAIR_RIVALS = List.of("periodic mpc", "gated event");

  /** Costs beyond this many times rollout's are cut off, so that they do not flatten the rest. */
  private static final double RUNAWAY = 4;

  @Mixin private ReportOptions report = new ReportOptions();

  @Override
  public void run() {
    checkOptions();
    report.check();
    Problem problem = open(report.page).problem();
    Setpoints.warnings(problem).forEach(this::warn);
    Comparison comparison = Comparison.of(problem, trial());
    List<Comparison.Entry> entries = comparison.entries();
    Comparison.Entry best = comparison.best();
    List<String> verdict =
        new ArrayList<>(verdict(comparison.saving(), "Rollout (" + best.name() + ")"));
    comparison
        .gatedSaving()
        .ifPresent(
            share ->
                verdict.add(
                    "The gated trigger, tuned to this very scenario, costs "
                        + Numbers.brief(100 * share, 2)
                        + " % less than rollout, though it plans for no bound on the state."));

    Table table =
        new Table().row(Stream.concat(Stream.of("controller", "with"), COLUMNS.stream()).toArray());
    entries.forEach(
        entry ->
            table.row(
                Stream.concat(
                        Stream.of(entry.name(), entry.setting()), cells(entry.outcome()).stream())
                    .toArray()));
    report.write(
        () -> page(problem, entries, best).table(table.rows(), 1).text(String.join(" ", verdict)));
    if (json) {
      List<Json> controllers =
          entries.stream()
              .map(
                  entry ->
                      put(
                          new Json().put("name", entry.name()).put("setting", entry.setting()),
                          entry.outcome()))
              .toList();
      new Json()
          .put("steps", steps)
          .put("controllers", controllers)
          .put("verdict", json(comparison.saving()).put("best", best.name()))
          .print(out());
    } else {
      out().println(Words.printable(problem.name()) + ", " + extent(problem));
      table.print(out());
      verdict.forEach(out()::println);
    }
  }

  private Page page(Problem problem, List<Comparison.Entry> entries, Comparison.Entry best) {
    Map<String, Recording> traces = new LinkedHashMap<>();
    Stream.concat(
            Stream.of(best), entries.stream().filter(entry -> FAIR_RIVALS.contains(entry.name())))
        .forEach(entry -> entry.outcome().first().ifPresent(run -> traces.put(entry.name(), run)));
    Frontier frontier = Frontier.of(best.outcome().runs().get(0).problem(), trial());
    double period = problem.plant().period().orElse(1);
    double[] rates = Arrays.stream(frontier.periods()).map(steps -> 1 / (steps * period)).toArray();
    Plot bandwidth =
        new Plot(
            "bandwidth",
            "Cost against bandwidth",
            "updates allowed in a " + (problem.plant().period().isPresent() ? "second" : "step"),
            "cost");
    frontier
        .costs()
        .forEach((name, costs) -> bandwidth.add(name, Plot.Style.JOINED_DOTS, rates, costs));
    double ceiling = RUNAWAY * best.outcome().cost();
    if (frontier.costs().values().stream()
        .flatMapToDouble(Arrays::stream)
        .anyMatch(cost -> cost > ceiling)) {
      bandwidth.upTo(ceiling);
    }
    return new Page(problem, "Comparison over " + extent(problem))
        .plots(List.of(bandwidth))
        .plots(new TracePlots(problem, traces).all(true));
  }
}
