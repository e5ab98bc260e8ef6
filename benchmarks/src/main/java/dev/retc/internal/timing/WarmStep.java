package dev.retc.internal.timing;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The second step of an undisturbed loop that starts in a given state, with all that it may be
 * told.
 */
final class WarmStep {
  /** What the loop is told at its start. */
  enum Errand {
    NONE,
    MOVE,
    PREVIEW
  }

  /** A new setpoint is this many times as far as the state is from the origin, the other way. */
  private static final double FAR = 5;

  private final Errand errand;
  private final Controller loop;
  private final State state;
  private final double[] measurement;
  private final double[] setpoint;
  private final double[] successor;

  WarmStep(Problem problem, Sampled plant, Controller loop, State state, Errand errand) {
    this.loop = loop;
    this.state = state;
    this.errand = errand;
    measurement = problem.outputsAt(state.x());
    setpoint =
        problem.outputsAt(
            state.moved(-1, problem.origin()).scaled(-FAR).moved(1, problem.origin()).x());
    Decision first = start();
    double[] u = IntStream.range(0, state.w().length).mapToDouble(first::input).toArray();
    successor =
        problem.outputsAt(plant.next(new State(0, 0, state.x(), u).z(), problem.operatingPoint()));
  }

  /** The errands that a problem can give rise to. */
  static List<Errand> errands(Problem problem) {
    boolean moves =
        problem.hardware().isWired()
            || problem.disturbances() > 0
            || !problem.scenario().setpoints().isEmpty();
    return Stream.of(Errand.values())
        .filter(errand -> errand != Errand.MOVE || moves)
        .filter(errand -> errand != Errand.PREVIEW || problem.tuning().preview())
        .toList();
  }

  /** Takes the first step. */
  Decision start() {
    loop.reset(state.k(), state.tokens(), state.w());
    loop.setEstimate(state.x());
    if (errand != Errand.NONE) {
      loop.previewSetpoint(errand == Errand.MOVE ? 0 : 1 + loop.previewSteps() / 2, setpoint);
    }
    return loop.step(measurement);
  }

  /** Takes the second, which must follow a {@link #start} or the constructor. */
  Decision decide() {
    return loop.step(successor);
  }
}
