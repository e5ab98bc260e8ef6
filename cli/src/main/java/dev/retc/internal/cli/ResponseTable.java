package dev.retc.internal.cli;

import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.sim.StepResponses;
import dev.retc.internal.study.Outcome;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** How controllers answer the setpoint's steps, for a person and as JSON. */
final class ResponseTable {
  private ResponseTable() {}

  static void print(Problem problem, Map<String, Outcome> outcomes, PrintWriter out) {
    of(problem, outcomes)
        .ifPresent(
            table -> {
              out.println(title(problem));
              table.print(out);
            });
  }

  static Page addTo(Page page, Problem problem, Map<String, Outcome> outcomes) {
    of(problem, outcomes)
        .ifPresent(table -> page.text(title(problem) + ":").table(table.rows(), 1));
    return page;
  }

  /** Returns a table with a part for each step, or nothing if there is none. */
  private static Optional<Table> of(Problem problem, Map<String, Outcome> outcomes) {
    Map<Integer, Long> steps = new TreeMap<>();
    outcomes.values().stream()
        .flatMap(outcome -> outcome.responses().stream())
        .forEach(response -> steps.put(response.event(), response.step()));
    if (steps.isEmpty()) {
      return Optional.empty();
    }
    Table table =
        new Table().row("setpoint", "controller", "settles to 2 %", "overshoot", "updates");
    steps.forEach(
        (event, step) -> {
          String label = "at step " + step;
          for (Map.Entry<String, Outcome> row : outcomes.entrySet()) {
            for (StepResponses.Response response : row.getValue().responses()) {
              if (response.event() == event) {
                table.row(
                    label,
                    row.getKey(),
                    settling(problem, response.settlingSteps()),
                    String.format(Locale.ROOT, "%.1f %%", 100 * response.overshoot()),
                    Numbers.brief(response.updates(), 3));
                label = "";
              }
            }
          }
        });
    return Optional.of(table);
  }

  private static String title(Problem problem) {
    return "Setpoint steps"
        + (problem.scenario().isRandom() ? ", without noise or loss" : "")
        + ", as means over the phases";
  }

  private static String settling(Problem problem, double steps) {
    if (Double.isInfinite(steps)) {
      return "not settled";
    }
    OptionalDouble period = problem.plant().period();
    return Numbers.brief(steps * period.orElse(1), 3) + (period.isPresent() ? " s" : " steps");
  }

  static List<Json> json(Problem problem, List<StepResponses.Response> responses) {
    return responses.stream()
        .map(
            response ->
                new Json()
                    .put("step", response.step())
                    .put("settling_steps", response.settlingSteps())
                    .put(
                        "settling_time",
                        response.settlingSteps() * problem.plant().period().orElse(Double.NaN))
                    .put("overshoot", response.overshoot())
                    .put("updates", response.updates()))
        .toList();
  }
}
