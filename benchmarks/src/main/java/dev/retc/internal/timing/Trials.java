package dev.retc.internal.timing;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.problem.Matrices;
import dev.retc.internal.problem.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Two decisions to time for each state. Trial i is state i, cold: with no earlier plan. Trial
 * states + i is the step after it in an undisturbed loop, warm: starting from the plan for state i.
 */
final class Trials {
  private final Controller controller;
  private final State[] states;
  private final double[][] successors;

  Trials(Workload workload) {
    controller = workload.compiled().newController();
    List<State> all = workload.states();
    states = all.toArray(State[]::new);
    successors = new double[states.length][];
    SimpleMatrix held = Sampled.of(workload.problem()).held();
    for (int i = 0; i < states.length; i++) {
      Decision first = start(states[i]);
      double[] u = IntStream.range(0, states[i].w().length).mapToDouble(first::input).toArray();
      double[] next = Matrices.apply(held, new State(0, 0, states[i].x(), u).z());
      successors[i] = Arrays.copyOf(next, states[i].x().length);
    }
  }

  int count() {
    return 2 * states.length;
  }

  /** Does what must come before a trial and is not timed. */
  void prepare(int trial) {
    if (trial >= states.length) {
      start(states[trial - states.length]);
    }
  }

  Decision decide(int trial) {
    return trial < states.length
        ? states[trial].solveWith(controller)
        : controller.step(successors[trial - states.length]);
  }

  private Decision start(State state) {
    controller.reset(state.k(), state.tokens(), state.w());
    return controller.step(state.x());
  }
}
