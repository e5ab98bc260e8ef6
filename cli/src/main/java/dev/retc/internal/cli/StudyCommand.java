package dev.retc.internal.cli;

import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.Saving;
import dev.retc.internal.study.Trial;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** What compare, sweep and tune share: their options, and how an outcome is printed. */
abstract class StudyCommand extends ProblemCommand {
  static final List<String> COLUMNS = List.of("cost", "transmissions", "bucket", "violations");

  @Option(
      names = "--steps",
      paramLabel = "K",
      description = "Steps in each run (default: ${DEFAULT-VALUE}).")
  long steps = 500;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Runs to average over, under noise or loss (default: ${DEFAULT-VALUE}).")
  int seeds = 10;

  @Option(names = "--json", description = "Print the results as one JSON object.")
  boolean json;

  void checkOptions() {
    atLeast(1, steps, "--steps");
    atLeast(1, seeds, "--seeds");
  }

  Trial trial() {
    return new Trial(steps, seeds);
  }

  String extent(Problem problem) {
    boolean several = problem.scenario().isRandom() && seeds > 1;
    return Words.count(steps, "step")
        + (several ? ", mean and standard deviation over " + seeds + " seeds" : "");
  }

  static List<String> cells(Outcome outcome) {
    if (outcome.failure().isPresent()) {
      return List.of("failed: " + outcome.failure().get());
    }
    String spread =
        outcome.spread() > 1e-12 * outcome.cost()
            ? " +- " + Numbers.brief(outcome.spread(), 2)
            : "";
    return List.of(
        Double.isFinite(outcome.cost()) ? Numbers.brief(outcome.cost()) + spread : "unstable",
        Numbers.brief(outcome.transmissions()),
        outcome.keepsBucket() ? "kept" : "broken",
        Numbers.brief(outcome.violations()));
  }

  static Json put(Json json, Outcome outcome) {
    json.put("cost", outcome.cost())
        .put("cost_spread", outcome.spread())
        .put("transmissions", mean(outcome.transmissions()))
        .put("violations", mean(outcome.violations()))
        .put("keeps_bucket", outcome.keepsBucket())
        .put("runs", outcome.runs().size());
    outcome.failure().ifPresent(failure -> json.put("failure", failure));
    return json;
  }

  /**
   * Returns the verdict on a controller, and what it broke in the first run in which it broke
   * anything.
   */
  static List<String> verdict(Saving saving, String subject) {
    List<String> lines = new ArrayList<>(saving.verdict(subject));
    saving.own().runs().stream()
        .filter(run -> run.violations() > 0)
        .findFirst()
        .ifPresent(
            run -> {
              if (run.problem().scenario().isRandom()) {
                lines.add("With scenario.seed = " + run.problem().scenario().seed() + ":");
              }
              lines.addAll(Summaries.breaches(run, true));
            });
    return lines;
  }

  static Json json(Saving saving) {
    return new Json()
        .put("periodic_cost", saving.periodic().cost())
        .put("every_step_cost", saving.floor())
        .put("saving", saving.share())
        .put("share_of_possible", saving.shareOfPossible())
        .put("bandwidth_factor", saving.bandwidthFactor())
        .put("bandwidth_matters", saving.bandwidthMatters());
  }

  /** A count prints as a whole number where it is one. */
  private static Object mean(double count) {
    if (count == Math.rint(count)) {
      return (long) count;
    }
    return count;
  }
}
