package dev.retc.internal.sim;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Events;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures how a run answers the first few steps of its setpoint, each until the scenario's next
 * event. Where several outputs move, the worst counts.
 */
public final class StepResponses implements Consumer<Step> {
  /** An output has settled once it stays within this share of its step from the setpoint. */
  private static final double BAND = 0.02;

  /** A setpoint that comes or changes again sooner is part of a profile. */
  private static final int LEAST_STEPS = 10;

  private static final int MOST_RESPONSES = 6;

  /** An output whose setpoint moves by less, against the one that moves most, stays where it is. */
  private static final double ROUNDING = 1e-6;

  /**
   * The answer to one step.
   *
   * @param event its index among the scenario's setpoints
   * @param settlingSteps infinite if the outputs have not settled by the next event
   * @param overshoot as a share of the step
   * @param updates those sent until the outputs have settled
   */
  public record Response(
      int event, long step, double settlingSteps, double overshoot, double updates) {}

  private record Window(int event, long start, long end) {}

  private final Events setpoints;

  /** With a preview the outputs are on their way before the step, so it counts in full. */
  private final boolean preview;

  private final Deque<Window> windows = new ArrayDeque<>();
  private final List<Response> responses = new ArrayList<>();

  /** For each output: the last step's setpoint, and this window's with its step, or 0 for none. */
  private final double[] earlier;

  private final double[] goal;
  private final double[] size;

  private long settledAt;
  private double overshoot;
  private long updates;
  private long updatesToSettle;

  public StepResponses(Problem problem, long steps) {
    Scenario scenario = problem.scenario();
    setpoints = scenario.setpoints();
    earlier = new double[problem.outputs()];
    goal = new double[earlier.length];
    size = new double[earlier.length];
    preview = problem.tuning().preview();
    int first = 0;
    long before = -LEAST_STEPS;
    for (int i = 1;
        i <= setpoints.size() && setpoints.step(first) < steps && windows.size() < MOST_RESPONSES;
        i++) {
      if (i == setpoints.size()
          || !Arrays.equals(setpoints.get(i).value(), setpoints.get(first).value())) {
        long start = setpoints.step(first);
        long end =
            Math.min(
                steps,
                Math.min(
                    nextUpset(scenario, start), i < setpoints.size() ? setpoints.step(i) : steps));
        if (Math.min(end - start, start - before) >= LEAST_STEPS) {
          windows.add(new Window(first, start, end));
        }
        before = start;
        first = Math.min(i, setpoints.size() - 1);
      }
    }
  }

  private static long nextUpset(Scenario scenario, long after) {
    return Stream.of(scenario.pushes(), scenario.loads(), scenario.disturbances())
        .flatMapToLong(events -> IntStream.range(0, events.size()).mapToLong(events::step))
        .filter(step -> step > after)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  @Override
  public void accept(Step step) {
    Window window = windows.peek();
    if (window != null && step.k >= window.start) {
      if (step.k == window.start) {
        open(window, step);
      }
      follow(step);
      if (step.k == window.end - 1) {
        close(windows.remove());
      }
    }
    System.arraycopy(step.setpoint, 0, earlier, 0, earlier.length);
  }

  private void open(Window window, Step step) {
    double[] moves = Matrices.minus(step.setpoint, step.k == 0 ? step.y : earlier);
    double largest = Arrays.stream(moves).map(Math::abs).max().orElseThrow();
    double[] asked = setpoints.get(window.event).value();
    for (int i = 0; i < size.length; i++) {
      goal[i] = step.setpoint[i];
      size[i] =
          Math.abs(moves[i]) > ROUNDING * largest && !Double.isNaN(asked[i])
              ? (preview ? moves[i] : goal[i] - step.y[i])
              : 0;
    }
    overshoot = 0;
    updates = 0;
  }

  private void follow(Step step) {
    updates += step.transmit ? 1 : 0;
    for (int i = 0; i < size.length; i++) {
      double beyond = size[i] == 0 ? 0 : (step.y[i] - goal[i]) / size[i];
      overshoot = Math.max(overshoot, beyond);
      if (!(Math.abs(beyond) <= BAND)) {
        settledAt = step.k + 1;
        updatesToSettle = updates;
      }
    }
  }

  private void close(Window window) {
    if (Arrays.stream(size).anyMatch(entry -> entry != 0)) {
      double settling =
          settledAt < window.end ? (double) (settledAt - window.start) : Double.POSITIVE_INFINITY;
      responses.add(
          new Response(window.event, window.start, settling, overshoot, (double) updatesToSettle));
    }
  }

  /** Whether the rest of the run has anything to add. */
  public boolean isMeasuring() {
    return !windows.isEmpty();
  }

  public List<Response> responses() {
    return List.copyOf(responses);
  }

  /** Returns the first run's responses, each as its mean over all the runs that have it. */
  public static List<Response> mean(List<StepResponses> runs) {
    return runs.get(0).responses.stream()
        .map(
            first -> {
              List<Response> same =
                  runs.stream()
                      .flatMap(run -> run.responses.stream())
                      .filter(other -> other.event == first.event)
                      .toList();
              return new Response(
                  first.event,
                  first.step,
                  mean(same, Response::settlingSteps),
                  mean(same, Response::overshoot),
                  mean(same, Response::updates));
            })
        .toList();
  }

  private static double mean(List<Response> same, ToDoubleFunction<Response> figure) {
    return same.stream().mapToDouble(figure).average().orElseThrow();
  }
}
