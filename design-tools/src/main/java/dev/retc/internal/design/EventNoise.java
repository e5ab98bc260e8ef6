package dev.retc.internal.design;

import dev.retc.core.Controller;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Events;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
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
  private static final int MOST_EVENTS = 10_000;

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
    List<Scenario.Event> setpoints = unforeseen(problem, scenario.setpoints());
    List<Scenario.Event> disturbances = unforeseen(problem, scenario.disturbances());
    List<double[]> jumps =
        new ArrayList<>(ofTargets(problem, periodic, setpoints, Controller::setPartialSetpoint));
    jumps.addAll(ofTargets(problem, periodic, disturbances, Controller::setDisturbance));
    scenario.pushes().forEach(push -> jumps.add(Arrays.copyOf(push.value(), size)));
    jumps.addAll(ofLoads(problem));
    long span =
        Stream.of(setpoints, disturbances, scenario.pushes(), scenario.loads())
            .flatMap(List::stream)
            .mapToLong(Scenario.Event::step)
            .reduce(LEAST_SPAN, Math::max);
    SimpleMatrix all =
        jumps.isEmpty()
            ? new SimpleMatrix(1, size)
            : new SimpleMatrix(jumps.toArray(double[][]::new));
    return all.transpose().mult(all).scale(SHARE / (double) span);
  }

  /** What a plan sees coming is no noise. */
  private static List<Scenario.Event> unforeseen(Problem problem, Events events) {
    return events.subList(0, problem.tuning().preview() ? 0 : Math.min(MOST_EVENTS, events.size()));
  }

  private static List<double[]> ofTargets(
      Problem problem,
      Periodic periodic,
      List<Scenario.Event> events,
      BiConsumer<Controller, double[]> apply) {
    List<double[]> jumps = new ArrayList<>();
    if (!events.isEmpty()) {
      Controller controller = Compilation.observerOnly(problem, periodic).newController();
      for (Scenario.Event event : events) {
        double[] before = target(problem, controller);
        apply.accept(controller, event.value());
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
