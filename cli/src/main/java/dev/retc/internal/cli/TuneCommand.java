package dev.retc.internal.cli;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Json;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemWriter;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.Saving;
import dev.retc.internal.study.Tuner;
import dev.retc.internal.study.VerdictText;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "tune",
    description =
        "Find the variant, horizon, bucket weight and noise scale that suit the scenario.",
    footer = {
      "  retc tune examples/dc-motor.toml",
      "  retc tune plant.toml --seeds 40 --extra-cost 5 --out tuned.toml"
    })
final class TuneCommand extends StudyCommand {
  @Option(names = "--out", paramLabel = "FILE.toml", description = "Save the tuned problem.")
  private @Nullable Path saved;

  @Option(
      names = "--extra-cost",
      paramLabel = "PERCENT",
      description = "Then find the price on updates that leaves the fewest for so much more cost.")
  private @Nullable Double extraCost;

  @Override
  public void run() {
    checkOptions();
    if (extraCost != null && !(extraCost >= 0 && Double.isFinite(extraCost))) {
      throw new BadInput("--extra-cost is " + extraCost + "; write a percentage, such as 5");
    }
    Problem problem = open(saved).problem();
    Setpoints.warnings(problem).forEach(this::warn);
    Tuner.Result result =
        Tuner.tune(
            problem,
            trial(),
            extraCost == null ? OptionalDouble.empty() : OptionalDouble.of(extraCost / 100),
            new ProgressBar(Tuner.STAGES, err())::advance);
    Saving saving = result.saving();
    if (saved != null) {
      OutputFile.write(saved, ProblemWriter.text(problem.with(result.settings()), saved));
    }
    if (json) {
      Json settings = new Json();
      result.settings().forEach(setting -> settings.put(setting.key(), setting.value()));
      new Json()
          .put("settings", settings)
          .put("cost", saving.own().cost())
          .put("transmissions", saving.own().transmissions())
          .put("periodic_cost", saving.periodic().cost())
          .put("untuned_cost", result.untuned().cost())
          .put("verdict", json(saving))
          .print(out());
    } else {
      print(problem, result);
    }
  }

  private void print(Problem problem, Tuner.Result result) {
    out()
        .println(
            Words.printable(problem.name())
                + ", "
                + Words.count(result.tried(), "setting")
                + " tried");
    Table settings = new Table();
    result.settings().forEach(setting -> settings.row(setting.key(), setting.value()));
    settings.print(out());
    out().println((problem.scenario().isRandom() ? "On fresh seeds, " : "Over ") + extent(problem));
    Table table =
        new Table().row(Stream.concat(Stream.of("controller"), COLUMNS.stream()).toArray());
    addRow(table, "tuned", result.saving().own());
    result.unpriced().ifPresent(unpriced -> addRow(table, "with no price", unpriced));
    addRow(table, "as given", result.untuned());
    addRow(table, "periodic mpc", result.saving().periodic());
    table.print(out());
    result
        .unpriced()
        .filter(unpriced -> unpriced.cost() > 0 && unpriced.transmissions() > 0)
        .ifPresent(unpriced -> out().println(VerdictText.ofPrice(result.saving().own(), unpriced)));
    if (result.kept()) {
      out()
          .println(
              "The search's winner did worse on the fresh seeds, so the given settings stand. Try more --seeds.");
    }
    verdict(result.saving(), "Tuned, rollout").forEach(out()::println);
    out()
        .println(
            (saved == null ? "" : "Saved as " + saved + ". ")
                + "Check the solve time with retc timing.");
  }

  private static void addRow(Table table, String name, Outcome outcome) {
    table.row(Stream.concat(Stream.of(name), cells(outcome).stream()).toArray());
  }
}
