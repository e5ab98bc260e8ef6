package dev.retc.internal.cli;

import dev.retc.internal.identify.DraftProblem;
import dev.retc.internal.identify.Identified;
import dev.retc.internal.identify.Log;
import dev.retc.internal.identify.LogReader;
import dev.retc.internal.io.Activity;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.Words;
import dev.retc.internal.report.ModelPlots;
import dev.retc.internal.report.Page;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "identify",
    description = "Make a model with dead time from logs of a plant's inputs and outputs.",
    footer = {
      "  retc identify log.csv --inputs u1 --outputs y1 --out rig.toml --report model.html",
      "  retc identify data.txt --inputs 2,3 --outputs 4,5 --period 0.5"
    })
final class IdentifyCommand implements Runnable {
  private static final int HIGHEST_ORDER = 20;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "LOG", arity = "1..*", description = "CSV, text or MAT files.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--inputs",
      required = true,
      split = ",",
      paramLabel = "COLUMNS",
      description = "Names, or numbers from 1, between commas.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--outputs",
      required = true,
      split = ",",
      paramLabel = "COLUMNS",
      description = "Likewise.")
  private List<String> outputs = new ArrayList<>();

  @Option(
      names = "--disturbances",
      split = ",",
      paramLabel = "COLUMNS",
      description = "Likewise, for what is measured but cannot be set.")
  private List<String> disturbances = new ArrayList<>();

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      description = "The time stamps (default: found by name).")
  private @Nullable String time;

  @Option(
      names = "--period",
      paramLabel = "SECONDS",
      description = "The model's step (default: the log's).")
  private @Nullable Double period;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "The number of states (default: the fewest that do as well as more).")
  private @Nullable Integer order;

  @Option(
      names = "--out",
      paramLabel = "PROBLEM",
      description = "Save a problem, or put the model into an existing one.")
  private @Nullable Path saved;

  @Option(names = "--json", description = "Print the model as one JSON object.")
  private boolean json;

  @Mixin private ReportOptions report = new ReportOptions();

  @Override
  public void run() {
    check();
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    if (Terminal.isInteractive()) {
      Activity.listen(new ActivityLine(err));
    }
    Log log =
        new LogReader(
                Stream.concat(inputs.stream(), disturbances.stream()).toList(),
                outputs,
                Optional.ofNullable(time),
                period == null ? OptionalDouble.empty() : OptionalDouble.of(period))
            .read(files);
    Identified result =
        Identified.from(log, order == null ? OptionalInt.empty() : OptionalInt.of(order))
            .withDisturbances(disturbances.size());
    List<String> warnings = result.warnings();
    warnings.forEach(warning -> err.println("retc: warning: " + warning));
    ModelSummary summary = new ModelSummary(result);
    String title =
        "A model from "
            + files.stream()
                .map(file -> String.valueOf(file.getFileName()))
                .collect(Collectors.joining(", "));
    String problem =
        saved == null
            ? ""
            : DraftProblem.text(result, saved, note -> err.println("retc: hint: " + note));
    if (saved != null) {
      OutputFile.write(saved, problem);
    }
    report.write(
        () -> {
          Page page = new Page(title, summary.extent(), problem).table(summary.table().rows(), 0);
          warnings.forEach(page::fault);
          return page.plots(ModelPlots.of(result));
        });
    if (json) {
      summary.json().put("warnings", warnings).print(out);
    } else {
      out.println(Words.printable(title) + ", " + summary.extent());
      (saved == null ? summary.table() : summary.table().row("Saved as", saved)).print(out);
    }
  }

  private void check() {
    report.check();
    if (period != null && !(period > 0 && Double.isFinite(period))) {
      throw new BadInput("--period is " + period + "; write the seconds in one step");
    }
    if (order != null && (order < 1 || order > HIGHEST_ORDER)) {
      throw new BadInput("--order is " + order + "; write a number from 1 to " + HIGHEST_ORDER);
    }
    ProblemCommand.checkOutputs(saved, report.page);
    files.forEach(file -> ProblemCommand.refuseToReplace(file, saved, report.page));
  }
}
