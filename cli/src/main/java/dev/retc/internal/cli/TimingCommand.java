package dev.retc.internal.cli;

import dev.retc.internal.design.Design;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import dev.retc.internal.problem.StatesFile;
import dev.retc.internal.timing.HorizonTiming;
import dev.retc.internal.timing.Limited;
import dev.retc.internal.timing.Stopwatch;
import dev.retc.internal.timing.TimingStudy;
import dev.retc.internal.timing.Verdict;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "timing",
    description = "Measure the worst solve time for each horizon, and say which is safe.",
    footer = {
      "  retc timing examples/two-mass-spring-constrained.toml",
      "  retc timing examples/servo.toml --horizons 6..12,16 --jmh jmh.json"
    })
final class TimingCommand extends ProblemCommand {
  enum Effort {
    QUICK(Stopwatch.Effort.TOKEN, TimingStudy.SEARCH_WORK / 50),
    NORMAL(Stopwatch.Effort.NORMAL, TimingStudy.SEARCH_WORK),
    THOROUGH(Stopwatch.Effort.THOROUGH, TimingStudy.THOROUGH_SEARCH_WORK);

    @SuppressWarnings("ImmutableEnumChecker")
    private final Stopwatch.Effort timing;

    private final long searchWork;

    Effort(Stopwatch.Effort timing, long searchWork) {
      this.timing = timing;
      this.searchWork = searchWork;
    }
  }

  @Option(
      names = "--horizons",
      split = ",",
      paramLabel = "LIST",
      description = "As in 6..12,16 (default: from the problem's, towards the longest that fits).")
  private List<String> horizons = new ArrayList<>();

  @Option(
      names = "--states",
      paramLabel = "FILE.csv",
      description = "Time these states instead of searching.")
  private @Nullable Path statesFile;

  @Option(
      names = "--margin",
      paramLabel = "FACTOR",
      description = "The worst time must fit this often into a period (default: ${DEFAULT-VALUE}).")
  private double margin = 2;

  @Option(
      names = "--effort",
      paramLabel = "LEVEL",
      description = "normal (default), thorough, or quick, which times before the JIT is done.")
  private Effort effort = Effort.NORMAL;

  @Option(names = "--jmh", paramLabel = "FILE.json", description = "Save JMH's own results.")
  private @Nullable Path jmhFile;

  @Option(names = "--json", description = "Print the results as one JSON object.")
  private boolean json;

  @Mixin private ReportOptions report = new ReportOptions();

  @Override
  public void run() {
    report.check();
    if (!(margin >= 1 && Double.isFinite(margin))) {
      throw new BadInput("--margin is " + margin + "; it is a factor, so write 1 or more");
    }
    List<Integer> listed = Ranges.positive(horizons, "--horizons");
    Problem problem = open(jmhFile, report.page).problem();
    double period = problem.periodFor("the verdict");
    Stopwatch stopwatch = new Stopwatch(effort.timing);
    Optional<List<State>> states = states(problem);
    Design design = Design.of(problem);
    TimingStudy study = new TimingStudy(design, states, stopwatch, effort.searchWork, this::tell);
    List<HorizonTiming> timings =
        listed.isEmpty() ? study.explore(1e6 * period / margin) : study.measure(listed);
    if (jmhFile != null) {
      OutputFile.write(jmhFile, stopwatch.json());
    }
    Verdict verdict = Verdict.of(timings, period, margin);
    Optional<Limited> limited =
        verdict.next().map(next -> study.limit(next.horizon(), verdict.workLimit(next)));
    TimingSummary summary =
        new TimingSummary(problem, timings, verdict, limited, margin, states.isEmpty());
    report.write(() -> summary.page(design));
    if (json) {
      summary.json().print(out());
    } else {
      summary.print(out());
    }
  }

  private Optional<List<State>> states(Problem problem) {
    if (statesFile == null) {
      return Optional.empty();
    }
    refuseToReplace(statesFile, jmhFile, report.page);
    List<State> states = StatesFile.read(statesFile, problem);
    if (states.isEmpty()) {
      throw new BadInput(statesFile + " has no states; add a row, or leave out --states");
    }
    return Optional.of(states);
  }
}
