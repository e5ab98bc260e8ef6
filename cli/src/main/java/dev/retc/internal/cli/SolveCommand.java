package dev.retc.internal.cli;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.design.ProblemSource;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.State;
import dev.retc.internal.problem.StatesFile;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.TraceCsv;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "solve",
    description = "Print the optimal decision for each state in a CSV file.",
    footer = {
      "  retc solve examples/two-mass-spring.toml --states examples/two-mass-spring-states.csv",
      "  retc solve servo.retc --states states.csv > decisions.csv"
    })
final class SolveCommand extends ProblemCommand {
  @Option(
      names = "--states",
      required = true,
      paramLabel = "FILE.csv",
      description = "Columns k, tokens, x1..xn and w1..wm, in any order.")
  private Path statesFile;

  @Override
  public void run() {
    ProblemSource source = open();
    List<State> states = StatesFile.read(statesFile, source.problem());
    Controller controller = source.controller().newController();
    int inputs = source.problem().inputs();
    out().print("status,cost,transmit," + TraceCsv.numbered("u", inputs) + ",schedule,gap,work\n");
    for (State state : states) {
      out().print(row(state.solveWith(controller), inputs));
    }
  }

  private static String row(Decision decision, int inputs) {
    StringJoiner row = new StringJoiner(",", "", "," + decision.work() + "\n");
    row.add(StepStatus.of(decision.status()).toString());
    if (!decision.status().hasPlan()) {
      return row.add(",".repeat(inputs + 3)).toString();
    }
    row.add(Numbers.exact(decision.cost())).add(decision.transmit() ? "1" : "0");
    for (int i = 0; i < inputs; i++) {
      row.add(Numbers.exact(decision.input(i)));
    }
    StringBuilder schedule = new StringBuilder();
    for (int t = 0; t < decision.plannedSteps(); t++) {
      schedule.append(decision.plannedTransmit(t) ? '1' : '0');
    }
    return row.add(schedule).add(Numbers.exact(decision.gap())).toString();
  }
}
