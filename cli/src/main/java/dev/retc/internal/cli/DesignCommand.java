package dev.retc.internal.cli;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Compilation;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Tightening;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.report.SetPlots;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "design",
    description = "Compute and check the terminal ingredients, and compile the controller.",
    footer = {
      "  retc design examples/two-mass-spring-constrained.toml",
      "  retc design examples/servo.toml --set controller.horizon=12 --out servo.retc"
    })
final class DesignCommand extends ProblemCommand {
  private static final int WIDEST_GAIN = 16;

  @Option(names = "--out", paramLabel = "FILE", description = "Save the compiled controller.")
  private @Nullable Path saved;

  @Option(
      names = "--mat",
      paramLabel = "FILE.mat",
      description = "Save the matrices and sets for MATLAB.")
  private @Nullable Path mat;

  @Option(names = "--json", description = "Print the matrices and sets as one JSON object.")
  private boolean json;

  @Mixin private ReportOptions report = new ReportOptions();

  @Override
  public void run() {
    report.check();
    Design design = Design.of(open(saved, mat, report.page).problem());
    CompiledController compiled = design.compile();
    if (saved != null) {
      try {
        Compilation.withSource(compiled, design.problem()).save(saved);
      } catch (IOException e) {
        throw new JobFailed("cannot write " + saved + ": " + BadInput.reason(e), e);
      }
    }
    if (mat != null) {
      OutputFile.write(mat, design.toMat());
    }
    report.write(
        () ->
            new Page(design.problem(), "Design")
                .table(table(design, compiled).rows(), 0)
                .plots(SetPlots.slices(design)));
    if (json) {
      Json all = asJson(design, compiled);
      design.tightening().ifPresent(tightening -> all.put("tightening", asJson(tightening)));
      all.print(out());
    } else {
      out().println(Words.printable(design.problem().name()));
      table(design, compiled).print(out());
    }
  }

  private static Json asJson(Design design, CompiledController compiled) {
    return new Json()
        .put("name", design.problem().name())
        .put("base_period", design.problem().basePeriod())
        .put("A", design.plant().a())
        .put("B", design.plant().b())
        .put("Bd", design.plant().bd())
        .put("C", design.problem().outputMap())
        .put("K", design.periodic().gain())
        .put("P", design.periodic().costs())
        .put(
            "terminal_sets",
            design.terminalSets().stream()
                .map(
                    set ->
                        new Json().put("H", HalfSpace.normals(set)).put("h", HalfSpace.bounds(set)))
                .toList())
        .put("terminal_ellipsoids", design.terminalEllipsoids())
        .put("origin", design.problem().origin().z())
        .put("periodic_cost", design.periodicCost())
        .put("most_loss", design.periodic().mostLoss())
        .put("schedules", compiled.schedules())
        .put("table_bytes", compiled.tableBytes());
  }

  private static Json asJson(Tightening tightening) {
    return new Json()
        .put(
            "bounds",
            tightening.losses().stream()
                .map(
                    loss ->
                        new Json()
                            .put("bound", loss.bound().key())
                            .put("given_up", loss.amount())
                            .put("share", loss.share()))
                .toList())
        .put("key", tightening.key().name())
        .put("largest_factor", tightening.largestFactor())
        .put("largest", tightening.largestBound())
        .put("weakest_bound", tightening.weakestBound().key());
  }

  private static void addRows(Table table, Tightening tightening) {
    String title = "Given up";
    for (Tightening.Loss loss : tightening.losses()) {
      table.row(
          title,
          "%s (%s %%) of %s"
              .formatted(
                  loss.bound().amount(loss.amount()),
                  Numbers.brief(100 * loss.share(), 2),
                  loss.bound().key()));
      title = "";
    }
    if (Double.isFinite(tightening.largestFactor())) {
      table.row("Can take", tightening.limit());
    }
  }

  private static double[] withoutRoundOff(double[] row) {
    double noise = 1e-12 * Arrays.stream(row).map(Math::abs).max().orElse(0);
    return Arrays.stream(row).map(entry -> Math.abs(entry) < noise ? 0 : entry).toArray();
  }

  private static String bearableLoss(double most) {
    return most < 1
        ? "below %s %% of the updates, at the bucket's rate and constraints aside"
            .formatted(Numbers.brief(Numbers.roundedDown(100 * most, 3)))
        : "any share of the updates, constraints aside";
  }

  private Table table(Design design, CompiledController compiled) {
    Problem problem = design.problem();
    Table table =
        new Table()
            .row(
                "Plant",
                Words.count(problem.ownStates(), "state")
                    + (problem.pastInputs().count() > 0
                        ? " and " + Words.count(problem.pastInputs().count(), "past input")
                        : "")
                    + ", "
                    + Words.count(problem.inputs(), "input")
                    + (problem.disturbances() > 0
                        ? ", " + Words.count(problem.disturbances(), "measured disturbance")
                        : ""))
            .row("Base period", Words.count(problem.basePeriod(), "step"))
            .row(
                "Controller",
                "variant "
                    + problem.tuning().variant()
                    + ", horizon "
                    + compiled.horizon()
                    + (problem.tuning().preview() ? ", with preview" : ""))
            .row(
                "Search",
                Words.count(compiled.schedules(), "schedule")
                    + ", tables of "
                    + Numbers.bytes(compiled.tableBytes()));
    double[][] gain = design.periodic().gain().toArray2();
    if (gain[0].length > WIDEST_GAIN) {
      table.row("Periodic gain K", gain.length + " x " + gain[0].length + "; see --json");
    }
    for (int i = 0; i < gain.length && gain[0].length <= WIDEST_GAIN; i++) {
      table.row(i == 0 ? "Periodic gain K" : "", Numbers.brief(withoutRoundOff(gain[i])));
    }
    int rows = design.terminalSets().stream().mapToInt(List::size).max().orElse(0);
    table
        .row(
            "Periodic cost",
            Numbers.brief(design.periodicCost()) + " from initial.x, constraints aside")
        .row(
            "Terminal sets",
            !design.terminalEllipsoids().isEmpty()
                ? "an ellipsoid"
                : rows == 0
                    ? "all of space"
                    : design.terminalSets().get(0).size()
                        + " rows in Z_0, at most "
                        + rows
                        + " in any")
        .row("Bears loss", bearableLoss(design.periodic().mostLoss()))
        .row("Checked", "the terminal costs fall and the terminal sets are invariant");
    design.tightening().ifPresent(tightening -> addRows(table, tightening));
    if (saved != null) {
      table.row("Saved as", saved);
    }
    return table;
  }
}
