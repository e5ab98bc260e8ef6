package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.math.Modes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.simple.SimpleMatrix;

/**
 * Builds a state-space model from transfer functions. The entries of an output that share a
 * denominator share a block in observable canonical form, whose first state is their part of that
 * output.
 */
final class Realisation {
  /** A ratio of polynomials with the highest power first, and of no higher order above. */
  @SuppressWarnings("ArrayRecordComponent")
  record Entry(int output, int source, double delaySteps, double[] num, double[] den) {
    int order() {
      return den.length - 1;
    }

    /** What reaches the output without a lag. */
    double direct() {
      return num.length == den.length ? num[0] / den[0] : 0;
    }

    /** The rest of the numerator, with an entry for each state of the block. */
    SimpleMatrix column() {
      int missing = den.length - num.length;
      return new SimpleMatrix(order(), 1)
          .elementOp(
              (int i, int j, double unused) ->
                  i + 1 < missing ? 0 : (num[i + 1 - missing] - direct() * den[i + 1]) / den[0]);
    }
  }

  private record Block(int output, List<Double> den) {}

  private final boolean continuous;
  private final int outputs;
  private final Map<Block, List<Entry>> blocks = new LinkedHashMap<>();

  Realisation(boolean continuous, int outputs) {
    this.continuous = continuous;
    this.outputs = outputs;
  }

  void add(Entry entry) {
    List<Double> monic =
        Arrays.stream(entry.den).mapToObj(a -> Numbers.rounded(a / entry.den[0], 13)).toList();
    blocks.computeIfAbsent(new Block(entry.output, monic), unused -> new ArrayList<>()).add(entry);
  }

  int order() {
    return blocks.values().stream().mapToInt(entries -> entries.get(0).order()).sum();
  }

  /** If {@code minimal}, the states that no output sees or no route reaches are left out. */
  Plant plant(OptionalDouble period, int inputs, int disturbances, boolean minimal) {
    // A plant that is nothing but dead time gets one idle state.
    int n = Math.max(1, order());
    SimpleMatrix a = new SimpleMatrix(n, n);
    SimpleMatrix c = new SimpleMatrix(outputs, n);
    if (order() == 0) {
      a.set(0, continuous ? -1 / period.orElseThrow() : 0);
      c.set(0, 1);
    }
    Map<List<Double>, Plant.Route> routes = new LinkedHashMap<>();
    int first = 0;
    for (List<Entry> entries : blocks.values()) {
      Entry any = entries.get(0);
      for (int i = 0; i < any.order(); i++) {
        a.set(first + i, first, -any.den[i + 1] / any.den[0]);
        if (i > 0) {
          a.set(first + i - 1, first + i, 1);
        }
        c.set(any.output, first, 1);
      }
      for (Entry entry : entries) {
        Plant.Route route =
            routes.computeIfAbsent(
                List.of((double) entry.source, entry.delaySteps),
                unused ->
                    new Plant.Route(
                        entry.source,
                        entry.delaySteps,
                        new SimpleMatrix(n, 1),
                        new SimpleMatrix(outputs, 1)));
        route.column().insertIntoThis(first, 0, entry.column());
        route.direct().set(entry.output, entry.direct());
      }
      first += any.order();
    }
    Plant whole =
        new Plant(
            continuous,
            period,
            a,
            Optional.of(c),
            inputs,
            disturbances,
            List.copyOf(routes.values()));
    return minimal && order() > 0 ? reached(seen(whole)) : whole;
  }

  private static Plant seen(Plant plant) {
    Modes.Part part = Modes.seen(change(plant), plant.outputMap());
    return within(plant, part.to(), part.from());
  }

  private static Plant reached(Plant plant) {
    SimpleMatrix columns =
        new SimpleMatrix(plant.states(), 0)
            .concatColumns(
                plant.routes().stream().map(Plant.Route::column).toArray(SimpleMatrix[]::new));
    Modes.Part part = Modes.seen(change(plant).transpose(), columns.transpose());
    return within(plant, part.from().transpose(), part.to().transpose());
  }

  /** About what a step adds to the state. */
  private static SimpleMatrix change(Plant plant) {
    return plant.continuous()
        ? plant.a().scale(plant.period().orElseThrow())
        : plant.a().minus(SimpleMatrix.identity(plant.states()));
  }

  /** Changes the state to {@code to} times it, if that is shorter. */
  private static Plant within(Plant plant, SimpleMatrix to, SimpleMatrix from) {
    if (to.getNumRows() == plant.states() || to.getNumRows() == 0) {
      return plant;
    }
    return new Plant(
        plant.continuous(),
        plant.period(),
        Matrices.product(to.mult(plant.a()), from),
        Optional.of(Matrices.product(plant.outputMap(), from)),
        plant.inputs(),
        plant.disturbances(),
        plant.routes().stream()
            .map(
                route ->
                    new Plant.Route(
                        route.source(),
                        route.delaySteps(),
                        Matrices.product(to, route.column()),
                        route.direct()))
            .toList());
  }
}
