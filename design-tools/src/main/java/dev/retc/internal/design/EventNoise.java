package dev.retc.internal.design;

import dev.retc.core.Controller;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** A scenario's events as noise. Each makes z jump, counted from its target, as a shock would. */
final class EventNoise {
  /**
   * The events are taken to recur after so many steps, or after the last of them if that is later.
   */
  private static final int LEAST_SPAN = 500;

  /** The start of a longer profile stands for all of it. */
  private static final int MOST_SETPOINTS = 10_000;

  /**
   * The noise term prices a schedule as if it were kept whatever happens, but a rare large jump is
   * met with a new one. In full it would tie the hands of every plan; a tenth keeps the bucket
   * full.
   */
  private static final double SHARE = 0.1;

  private EventNoise() {}

  /** Returns a share of the mean of jump · jump' over the steps. */
  static SimpleMatrix covariance(Problem problem, Periodic periodic) {
    Scenario scenario = problem.scenario();
    int size = problem.states() + problem.inputs();
    List<Scenario.Event> setpoints =
        scenario.setpoints().subList(0, Math.min(MOST_SETPOINTS, scenario.setpoints().size()));
    List<double[]> jumps = new ArrayList<>(ofSetpoints(problem, periodic, setpoints));
    scenario.pushes().forEach(push -> jumps.add(Arrays.copyOf(push.value(), size)));
    jumps.addAll(ofLoads(problem));
    long span =
        Stream.of(setpoints, scenario.pushes(), scenario.loads())
            .flatMap(List::stream)
            .mapToLong(Scenario.Event::step)
            .reduce(LEAST_SPAN, Math::max);
    SimpleMatrix all =
        jumps.isEmpty()
            ? new SimpleMatrix(1, size)
            : new SimpleMatrix(jumps.toArray(double[][]::new));
    return all.transpose().mult(all).scale(SHARE / (double) span);
  }

  private static List<double[]> ofSetpoints(
      Problem problem, Periodic periodic, List<Scenario.Event> setpoints) {
    List<double[]> jumps = new ArrayList<>();
    if (!setpoints.isEmpty()) {
      Controller controller = Compilation.observerOnly(problem, periodic).newController();
      for (Scenario.Event event : setpoints) {
        double[] before = target(problem, controller);
        controller.setPartialSetpoint(event.value());
        jumps.add(Matrices.minus(before, target(problem, controller)));
      }
    }
    return jumps;
  }

  private static double[] target(Problem problem, Controller controller) {
    return DoubleStream.concat(
            IntStream.range(0, problem.states()).mapToDouble(controller::targetState),
            IntStream.range(0, problem.inputs()).mapToDouble(controller::targetInput))
        .toArray();
  }

  /** A change of the load acts like one of the held input. */
  private static List<double[]> ofLoads(Problem problem) {
    List<double[]> jumps = new ArrayList<>();
    double[] before = new double[problem.inputs()];
    for (Scenario.Event event : problem.scenario().loads()) {
      jumps.add(
          new State(0, 0, new double[problem.states()], Matrices.minus(event.value(), before)).z());
      before = event.value();
    }
    return jumps;
  }
}
