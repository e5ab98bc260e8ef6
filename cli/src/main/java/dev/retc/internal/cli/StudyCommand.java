package dev.retc.internal.cli;

import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.Saving;
import dev.retc.internal.study.Trial;
import dev.retc.internal.study.VerdictText;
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

    return List.of(
        Summaries.cost(outcome),
        count(outcome.transmissions()),
        outcome.keepsBucket() ? "kept" : "broken",
        count(outcome.violations()));
  }

  private static String count(double mean) {
    return Numbers.exact(Math.rint(100 * mean) / 100);
  }

  /** The first keys are those of the scenario as it is written, as simulate would give them. */
  static Json put(Json json, Outcome all) {
    Outcome outcome = all.asWritten();
    json.put("cost", outcome.cost())
        .put("cost_spread", outcome.spread())
        .put("transmissions", mean(outcome.transmissions()))
        .put("violations", mean(outcome.violations()))
        .put("keeps_bucket", outcome.keepsBucket())
        .put("runs", outcome.runs().size())
        .put("mean_cost", all.cost())
        .put("cost_range", all.range());
    outcome.failure().ifPresent(failure -> json.put("failure", failure));
    return json;
  }

  /** Returns a verdict, and what its subject broke in the first run in which it broke anything. */
  static List<String> withBreaches(List<String> verdict, Outcome subject) {
    List<String> lines = new ArrayList<>(verdict);
    subject.runs().stream()
        .filter(run -> run.tally().violations() > 0)
        .findFirst()
        .ifPresent(
            run -> {
              Scenario scenario = run.tally().problem().scenario();
              List<String> conditions = new ArrayList<>();
              if (scenario.isRandom()) {
                conditions.add("scenario.seed = " + scenario.seed());
              }
              if (run.phase() > 0) {
                conditions.add("the events " + Words.count(run.phase(), "step") + " later");
              }
              if (!conditions.isEmpty()) {
                lines.add("With " + String.join(" and ", conditions) + ":");
              }
              lines.addAll(Summaries.breaches(run.tally(), true));
            });
    return lines;
  }

  static List<String> verdict(Saving saving, String subject) {
    return withBreaches(VerdictText.of(saving, subject), saving.own());
  }

  static Json json(Saving saving) {
    return new Json()
        .put("periodic_cost", saving.periodic().cost())
        .put("every_step_cost", saving.floor())
        .put("saving", saving.gain().share())
        .put("share_of_possible", saving.shareOfPossible())
        .put("bandwidth_factor", saving.bandwidthFactor())
        .put("bandwidth_matters", saving.bandwidthMatters())
        .put("rollout_cost", saving.own().cost())
        .put("phases", saving.periodic().costByPhase().length)
        .put("saving_range", saving.gain().range())
        .put("saving_uncertainty", saving.gain().uncertainty())
        .put("within_spread", saving.gain().isWithinSpread());
  }

  /** A count prints as a whole number where it is one. */
  private static Object mean(double count) {
    if (count == Math.rint(count)) {
      return (long) count;
    }
    return count;
  }
}
