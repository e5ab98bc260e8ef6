package dev.retc.internal.timing;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.design.Workload;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.Arrays;

/**
 * The decisions to time for a workload's S states. Trial i is state i, cold: the exact problem with
 * no earlier plan. Trial S + i is the {@link WarmStep} after it, on whichever errand takes the most
 * work. The rest are the states that have no plan once more, now with the move or recovery that a
 * closed loop would add.
 */
final class Trials {
  private final Controller controller;
  private final State[] states;
  private final WarmStep[] warm;
  private final State[] lost;

  Trials(Workload workload) {
    controller = workload.compiled().newController();
    states = workload.states().toArray(State[]::new);
    lost =
        Arrays.stream(states)
            .filter(state -> !state.solveWith(controller).status().hasPlan())
            .toArray(State[]::new);
    Problem problem = workload.problem();
    Sampled plant = Sampled.of(problem);
    // A loop of its own, since solve would aim at the setpoint that a move has left.
    Controller loop = workload.compiled().newController();
    warm = new WarmStep[states.length];
    for (int i = 0; i < states.length; i++) {
      long most = -1;
      for (WarmStep.Errand errand : WarmStep.errands(problem)) {
        WarmStep step = new WarmStep(problem, plant, loop, states[i], errand);
        long work = step.decide().work();
        warm[i] = work > most ? step : warm[i];
        most = Math.max(most, work);
      }
    }
  }

  int count() {
    return 2 * states.length + lost.length;
  }

  /** Does what must come before a trial and is not timed. */
  void prepare(int trial) {
    if (trial >= states.length && trial < 2 * states.length) {
      warm[trial - states.length].start();
    }
  }

  Decision decide(int trial) {
    if (trial < states.length) {
      return states[trial].solveWith(controller);
    }
    return trial < 2 * states.length
        ? warm[trial - states.length].decide()
        : lost[trial - 2 * states.length].recoverWith(controller);
  }
}
