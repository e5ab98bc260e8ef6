package dev.retc.internal.cli;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.CsvTable;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.SweepPlots;
import dev.retc.internal.study.Outcome;
import dev.retc.internal.study.Saving;
import dev.retc.internal.study.Sweep;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description = "Design and simulate for every combination of some keys' values.",
    footer = {
      "  retc sweep examples/two-mass-spring.toml --vary controller.horizon=1..12 \\",
      "      --vary controller.variant=1,2 --report sweep.html",
      "  retc sweep examples/burst.toml --vary bucket.size=11,22,44 --vary cost.R=0.1,1 --csv sweep.csv"
    })
final class SweepCommand extends StudyCommand {
  @Option(
      names = "--vary",
      required = true,
      paramLabel = "KEY=VALUES",
      description = "Values between commas, where 6..12 is a range. Repeatable.")
  private List<String> varied = new ArrayList<>();

  @Option(names = "--csv", paramLabel = "FILE", description = "Save a row for each point.")
  private @Nullable Path csv;

  @Mixin private ReportOptions report = new ReportOptions();

  @Override
  public void run() {
    checkOptions();
    report.check();
    List<Sweep.Axis> axes = varied.stream().map(SweepCommand::axis).toList();
    List<String> keys = axes.stream().map(axis -> axis.key().name()).toList();
    if (keys.stream().distinct().count() < keys.size()) {
      throw new BadInput("--vary names a key twice; give all its values at once");
    }
    Problem problem = open(csv, report.page).problem();
    List<Sweep.Point> points =
        Sweep.run(problem, axes, trial(), new ProgressBar(Sweep.size(axes), err())::advance);
    Optional<Sweep.Point> best =
        points.stream()
            .filter(point -> Double.isFinite(point.outcome().cost()))
            .min(Comparator.comparingDouble(point -> point.outcome().cost()));
    Optional<Saving> saving = best.map(point -> Sweep.saving(problem, axes, point, trial()));
    List<String> verdict = new ArrayList<>();
    verdict.add(best.map(point -> describe(keys, point)).orElse("No point gives a stable loop."));
    saving.ifPresent(gain -> verdict.addAll(verdict(gain, "There rollout")));

    Table table = new Table().row(Stream.concat(keys.stream(), COLUMNS.stream()).toArray());
    points.forEach(
        point ->
            table.row(
                Stream.concat(point.values().stream(), cells(point.outcome()).stream()).toArray()));
    if (csv != null) {
      OutputFile.write(csv, asCsv(keys, points));
    }
    report.write(
        () ->
            new Page(problem, "Sweep over " + extent(problem))
                .text(String.join(" ", verdict))
                .table(table.rows(), 1)
                .plots(SweepPlots.of(problem, axes, points)));
    if (json) {
      List<Json> rows =
          points.stream()
              .map(point -> put(new Json().put("values", point.values()), point.outcome()))
              .toList();
      Json all = new Json().put("steps", steps).put("keys", keys).put("points", rows);
      saving.ifPresent(gain -> all.put("verdict", json(gain)));
      all.print(out());
    } else {
      out().println(Words.printable(problem.name()) + ", " + extent(problem));
      table.print(out());
      verdict.forEach(out()::println);
    }
    if (points.stream().allMatch(point -> point.outcome().failure().isPresent())) {
      throw new JobFailed("no point could be run; each row has its reason");
    }
  }

  private static Sweep.Axis axis(String text) {
    int equals = text.indexOf('=');
    if (equals < 0 || text.substring(equals + 1).isBlank()) {
      throw new BadInput(
          "--vary " + Words.quote(text) + " has no values; write it like controller.horizon=6..12");
    }
    List<String> values =
        Ranges.split(text.substring(equals + 1)).stream()
            .flatMap(item -> Ranges.expand(item, "--vary").stream())
            .toList();
    return new Sweep.Axis(Keys.named(text.substring(0, equals), "--vary"), values);
  }

  private static String describe(List<String> keys, Sweep.Point best) {
    return "The least cost is %s, at %s."
        .formatted(
            Numbers.brief(best.outcome().cost()),
            Words.printable(
                IntStream.range(0, keys.size())
                    .mapToObj(i -> keys.get(i) + "=" + best.values().get(i))
                    .collect(Collectors.joining(" "))));
  }

  private static String asCsv(List<String> keys, List<Sweep.Point> points) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(
                keys.stream(),
                Stream.of(
                    "cost", "cost_spread", "transmissions", "violations", "failure", "mean_cost"))
            .toList());
    for (Sweep.Point point : points) {
      Outcome outcome = point.outcome().asWritten();
      List<String> row = new ArrayList<>(point.values());
      Stream.of(outcome.cost(), outcome.spread(), outcome.transmissions(), outcome.violations())
          .forEach(number -> row.add(outcome.failure().isPresent() ? "" : Numbers.exact(number)));
      row.add(outcome.failure().orElse(""));
      row.add(outcome.failure().isPresent() ? "" : Numbers.exact(point.outcome().cost()));
      rows.add(row);
    }
    return CsvTable.format(rows);
  }
}
