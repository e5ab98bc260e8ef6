package dev.retc.internal.study;

import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Policies;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** How long, and on how many seeds, the controllers of a study are run. */
public record Trial(long steps, int seeds) {
  /** Runs the scenario's seed and those after it, or that alone if nothing is random. */
  Outcome run(Problem problem, Policy policy) {
    Recording first = new Recording();
    return new Outcome(runs(problem, policy, first), Optional.of(first), Optional.empty());
  }

  /** The mean cost alone, which spares the trace. */
  double cost(Problem problem, Policy policy) {
    return new Outcome(runs(problem, policy, step -> {}), Optional.empty(), Optional.empty())
        .cost();
  }

  private List<Tally> runs(Problem problem, Policy policy, Consumer<Step> first) {
    List<Tally> runs = new ArrayList<>(List.of(Simulator.run(problem, policy, steps, first)));
    for (int i = 1; i < seeds && problem.scenario().isRandom(); i++) {
      runs.add(
          Simulator.run(
              problem.with(problem.scenario().varied(problem.scenario().seed() + i, 0, 0)),
              policy,
              steps));
    }
    return runs;
  }

  /** Runs the controller of a design. If that is refused, the outcome has the reason. */
  Outcome run(Supplier<Design> designer) {
    return Outcome.attempt(
        () -> {
          Design design = designer.get();
          return run(design.problem(), Policies.rollout(design.problem(), design.compile()));
        });
  }
}
