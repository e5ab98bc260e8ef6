package dev.retc.internal.cli;

import dev.retc.internal.io.Json;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.Plot;
import dev.retc.internal.report.TracePlots;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.study.Comparison;
import dev.retc.internal.study.Frontier;
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.VerdictText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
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
    List<String> verdict = withBreaches(VerdictText.of(comparison), comparison.best().outcome());
    Table table = table(comparison);
    Map<String, Outcome> responding =
        shown(comparison, Stream.concat(FAIR_RIVALS.stream(), Stream.of("every step")).toList());
    report.write(
        () -> {
          Page page =
              page(problem, comparison).text(String.join(" ", verdict)).table(table.rows(), 1);
          return ResponseTable.addTo(page, problem, responding).text(Summaries.AS_WRITTEN);
        });
    if (json) {
      json(problem, comparison).print(out());
      return;
    }
    out().println(Words.printable(problem.name()) + ", " + extent(problem));
    table.print(out());
    ResponseTable.print(problem, responding, out());
    verdict.forEach(out()::println);
  }

  private static Table table(Comparison comparison) {
    Table table =
        new Table().row(Stream.concat(Stream.of("controller", "with"), COLUMNS.stream()).toArray());
    addRows(table, comparison.entries(Comparison.Group.FAIR));
    addRows(
        table.heading("With no bandwidth limit"), comparison.entries(Comparison.Group.UNLIMITED));
    comparison
        .ideal()
        .ifPresent(
            ideal ->
                table.row(
                    "ideal",
                    "whole-run plan",
                    ideal
                        .failure()
                        .map(why -> "unknown: " + why)
                        .orElseGet(() -> Summaries.cost(ideal))));
    addRows(table.heading("The paper's baselines"), comparison.entries(Comparison.Group.PAPER));
    return table;
  }

  private static void addRows(Table table, List<Comparison.Entry> entries) {
    entries.forEach(
        entry ->
            table.row(
                Stream.concat(
                        Stream.of(entry.name(), entry.setting()), cells(entry.outcome()).stream())
                    .toArray()));
  }

  /** Of the forms of rollout, only the best is shown. */
  private static Map<String, Outcome> shown(Comparison comparison, List<String> rivals) {
    Map<String, Outcome> shown = new LinkedHashMap<>();
    shown.put(comparison.best().name(), comparison.best().outcome());
    rivals.forEach(
        name ->
            comparison.entries().stream()
                .filter(entry -> entry.name().equals(name))
                .forEach(entry -> shown.put(name, entry.outcome())));
    return shown;
  }

  private Json json(Problem problem, Comparison comparison) {
    List<Json> controllers =
        comparison.entries().stream()
            .map(
                entry ->
                    put(
                            new Json().put("name", entry.name()).put("setting", entry.setting()),
                            entry.outcome())
                        .put("group", entry.group().name().toLowerCase(Locale.ROOT))
                        .put(
                            "setpoint_steps",
                            ResponseTable.json(problem, entry.outcome().responses())))
            .toList();
    Json verdict =
        json(comparison.saving())
            .put("best", comparison.best().name())
            .put("ideal_cost", comparison.ideal().map(Outcome::cost).orElse(Double.NaN));
    return new Json().put("steps", steps).put("controllers", controllers).put("verdict", verdict);
  }

  private Page page(Problem problem, Comparison comparison) {
    Comparison.Entry best = comparison.best();
    Map<String, Recording> traces = new LinkedHashMap<>();
    shown(comparison, FAIR_RIVALS)
        .forEach((name, outcome) -> outcome.first().ifPresent(run -> traces.put(name, run)));
    Frontier frontier = Frontier.of(best.outcome().problem(), trial());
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
