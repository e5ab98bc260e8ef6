package dev.retc.internal.host.loop;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * A wired plant for the tests of trips, with the sizes that suit it.
 *
 * @param setpoint its outputs' setpoints for a move of size −1 to 1, where 1 saturates an input
 * @param load the largest that it carries wherever it is asked to go
 * @param friction the most dry friction that it may have; 0 if nothing in it slides
 * @param settling the steps that a move takes
 */
record TestRig(
    String name,
    Problem problem,
    DoubleFunction<double[]> setpoint,
    double load,
    double friction,
    int settling) {
  static List<TestRig> all() {
    return List.of(
        of("heater", Lab.example("heater"), a -> new double[] {44 + 16 * a}, 15, 0, 150),
        of("level", resource("level"), a -> new double[] {16 + 12 * a}, 25, 0, 120),
        of("motor", Lab.example("dc-motor"), a -> new double[] {10 * a * a * a}, 2, 1.5, 150),
        of(
            "circuit",
            Lab.example("rc-circuit", "constraints.x_min=-2.6", "constraints.x_max=[2.4, 1.2]"),
            a -> new double[] {a, a},
            0.5,
            0,
            200),
        of("reactor", resource("reactor"), a -> new double[] {60 + 10 * a}, 0.3, 0, 80),
        of(
            "pendulum",
            Lab.example("inverted-pendulum"),
            a -> new double[] {0.3 * a, 0},
            0.3,
            0.2,
            120),
        of("tanks", resource("tanks"), a -> new double[] {12.4 + 3 * a, 12.7 - a}, 0.5, 0, 150));
  }

  private static TestRig of(
      String name,
      Problem problem,
      DoubleFunction<double[]> setpoint,
      double load,
      double friction,
      int settling) {
    return new TestRig(
        name,
        problem.without(Keys.SETPOINTS, Keys.PUSHES, Keys.LOADS),
        setpoint,
        load,
        friction,
        settling);
  }

  static Problem resource(String name, String... overrides) {
    return ProblemReader.read(Lab.ROOT.resolve("hw/host/src/test/resources/rigs/" + name + ".toml"))
        .overridden(overrides);
  }

  /** An eighth of the drive, but for a pendulum no more than its friction. */
  double deadZone() {
    return friction > 0 ? friction : problem.inputRange(0).width() / 16;
  }

  /** The key for two moves, each given by its step and its size. */
  String moves(int first, double size, int second, double secondSize) {
    return "scenario.setpoint=[{step=%d, y=%s}, {step=%d, y=%s}]"
        .formatted(
            first,
            Arrays.toString(setpoint.apply(size)),
            second,
            Arrays.toString(setpoint.apply(secondSize)));
  }

  /** The key for so many counts of noise on each sensor. */
  String noise(double counts) {
    return "scenario.measurement_noise="
        + problem.hardware().sensors().stream()
            .map(sensor -> Math.pow(counts * sensor.gain(), 2))
            .toList();
  }

  /**
   * By what share of its range a state is beyond its bound. A single bound counts from the start.
   */
  static double excess(Problem problem, double[] x) {
    List<HalfSpace> bounds = problem.constraints().states();
    double most = Double.NEGATIVE_INFINITY;
    for (HalfSpace bound : bounds) {
      double range = -bound.excess(problem.initial().x());
      for (HalfSpace other : bounds) {
        if (other.axis() == bound.axis() && Matrices.dot(other.normal(), bound.normal()) < 0) {
          range = bound.bound() + other.bound();
        }
      }
      most = Math.max(most, bound.excess(x) / range);
    }
    return most;
  }

  @Override
  public String toString() {
    return name;
  }
}
