package dev.retc.internal.timing;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.design.Workload;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The decisions to time for a workload's S states. Trial i is state i, cold: the exact problem with
 * no earlier plan. Trial S + i is the step after it in an undisturbed loop, warm; if the problem
 * may have setpoints, every other one is on a move. The rest are the states that have no plan once
 * more, now with the recovery that a closed loop would add.
 */
final class Trials {
  /** A move goes this many times as far as its state is from the origin, the other way. */
  private static final double FAR = 5;

  private final Controller controller;

  /** A loop of its own, since {@code solve} would aim at the setpoint that a move has left. */
  private final Controller loop;

  private final State[] states;
  private final State[] lost;
  private final double[][] measurements;
  private final double[][] successors;
  private final boolean moves;
  private final double[][] setpoints;

  Trials(Workload workload) {
    controller = workload.compiled().newController();
    loop = workload.compiled().newController();
    states = workload.states().toArray(State[]::new);
    lost =
        Arrays.stream(states)
            .filter(state -> !state.solveWith(controller).status().hasPlan())
            .toArray(State[]::new);
    measurements = new double[states.length][];
    successors = new double[states.length][];
    Problem problem = workload.problem();
    moves = problem.hardware().isWired() || !problem.scenario().setpoints().isEmpty();
    setpoints =
        Arrays.stream(states)
            .map(
                state ->
                    problem.outputsAt(
                        state
                            .moved(-1, problem.origin())
                            .scaled(-FAR)
                            .moved(1, problem.origin())
                            .x()))
            .toArray(double[][]::new);
    Sampled plant = Sampled.of(problem);
    for (int i = 0; i < states.length; i++) {
      measurements[i] = problem.outputsAt(states[i].x());
      Decision first = start(i);
      double[] u = IntStream.range(0, states[i].w().length).mapToDouble(first::input).toArray();
      successors[i] =
          problem.outputsAt(
              plant.next(new State(0, 0, states[i].x(), u).z(), problem.operatingPoint()));
    }
  }

  int count() {
    return 2 * states.length + lost.length;
  }

  /** Does what must come before a trial and is not timed. */
  void prepare(int trial) {
    if (trial >= states.length && trial < 2 * states.length) {
      start(trial - states.length);
    }
  }

  Decision decide(int trial) {
    if (trial < states.length) {
      return states[trial].solveWith(controller);
    }
    return trial < 2 * states.length
        ? loop.step(successors[trial - states.length])
        : lost[trial - 2 * states.length].recoverWith(controller);
  }

  private Decision start(int i) {
    loop.reset(states[i].k(), states[i].tokens(), states[i].w());
    loop.setEstimate(states[i].x());
    if (moves && i % 2 == 1) {
      loop.setSetpoint(setpoints[i]);
    }
    return loop.step(measurements[i]);
  }
}
