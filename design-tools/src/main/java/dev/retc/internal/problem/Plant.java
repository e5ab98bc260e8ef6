package dev.retc.internal.problem;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The model x⁺ = Ax + Bu + B_d d, or the same for ẋ if continuous. B and B_d are sums of routes,
 * each with its own dead time.
 *
 * @param c empty if the state is measured
 */
public record Plant(
    boolean continuous,
    OptionalDouble period,
    SimpleMatrix a,
    Optional<SimpleMatrix> c,
    int inputs,
    int disturbances,
    List<Route> routes) {

  /**
   * One way in which a signal acts.
   *
   * @param source an input or, counting on from those, a disturbance
   * @param delaySteps its dead time, in steps
   * @param column how it enters the state
   * @param direct how it enters the outputs, which needs a dead time above 0
   */
  public record Route(int source, double delaySteps, SimpleMatrix column, SimpleMatrix direct) {
    /** How many past values of its source it needs. */
    public int depth() {
      return (int) Math.ceil(delaySteps);
    }
  }

  /** A plant without dead time or disturbances. */
  public static Plant of(
      boolean continuous,
      OptionalDouble period,
      SimpleMatrix a,
      SimpleMatrix b,
      Optional<SimpleMatrix> c) {
    SimpleMatrix none = new SimpleMatrix(c.orElse(a).getNumRows(), 1);
    List<Route> routes =
        IntStream.range(0, b.getNumCols())
            .mapToObj(q -> new Route(q, 0, b.getColumn(q), none))
            .toList();
    return new Plant(continuous, period, a, c, b.getNumCols(), 0, routes);
  }

  /** Takes the last inputs for disturbances, and gives each signal a dead time in steps. */
  public Plant with(int lastAsDisturbances, double[] delaySteps) {
    return new Plant(
        continuous,
        period,
        a,
        c,
        inputs - lastAsDisturbances,
        disturbances + lastAsDisturbances,
        routes.stream()
            .map(
                route ->
                    new Route(route.source, delaySteps[route.source], route.column, route.direct))
            .toList());
  }

  public Plant withPeriod(double seconds) {
    return new Plant(continuous, OptionalDouble.of(seconds), a, c, inputs, disturbances, routes);
  }

  public int states() {
    return a.getNumRows();
  }

  public int outputs() {
    return c.orElse(a).getNumRows();
  }

  /** C, or the identity if the state is measured. */
  public SimpleMatrix outputMap() {
    return c.orElseGet(() -> SimpleMatrix.identity(states()));
  }

  /** B, B_d and D, each without its dead times. */
  public SimpleMatrix b() {
    return sum(Route::column, states(), 0, inputs);
  }

  public SimpleMatrix bd() {
    return sum(Route::column, states(), inputs, disturbances);
  }

  public SimpleMatrix direct() {
    return sum(Route::direct, outputs(), 0, inputs);
  }

  private SimpleMatrix sum(Function<Route, SimpleMatrix> part, int rows, int first, int count) {
    SimpleMatrix sum = new SimpleMatrix(rows, count);
    for (Route route : routes) {
      int j = route.source - first;
      if (j >= 0 && j < count) {
        sum.setColumn(j, sum.getColumn(j).plus(part.apply(route)));
      }
    }
    return sum;
  }

  /** The longest dead time of an input, in steps. */
  public double longestDelay() {
    return routes.stream()
        .filter(route -> route.source < inputs)
        .mapToDouble(Route::delaySteps)
        .max()
        .orElse(0);
  }
}
