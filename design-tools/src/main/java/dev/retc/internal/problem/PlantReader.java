package dev.retc.internal.problem;

import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.simple.SimpleMatrix;

/** Reads the [plant] and [operating_point] sections. */
final class PlantReader {
  private static final int MOST_STATES = 100;
  private static final int MOST_INPUTS = 20;
  private static final int MOST_PAST_INPUTS = 150;

  private PlantReader() {}

  static Problem.Plant plant(Settings settings) {
    boolean continuous = settings.get(Keys.TIME, "\"continuous\"").equals("continuous");
    OptionalDouble period =
        continuous || settings.has(Keys.PERIOD)
            ? OptionalDouble.of(settings.get(Keys.PERIOD, "0.01"))
            : OptionalDouble.empty();
    if (settings.find(Keys.D).filter(d -> d.elementMaxAbs() > 0).isPresent()) {
      throw settings.error(
          Keys.D,
          "is not zero, but retc has no direct feedthrough; add the input's fast lag as a state, and put D's entries in that state's column of plant.C");
    }
    if (settings.has(Keys.NUM) || settings.has(Keys.DEN)) {
      return transferFunction(settings, continuous, period);
    }
    SimpleMatrix a = settings.get(Keys.A, "[[0, 1], [0, 0]]");
    checkOrder(settings, Keys.A, a.getNumRows());
    Settings sized = settings.sized(new Sizes(a.getNumRows(), 0, 0, ""));
    Optional<SimpleMatrix> c = sized.find(Keys.C);
    if (c.isPresent() && c.get().getNumRows() > MOST_STATES) {
      throw settings.error(Keys.C, "has more than the limit of " + MOST_STATES + " rows");
    }
    return new Problem.Plant(continuous, period, a, sized.get(Keys.B, "[[0], [1]]"), c);
  }

  static Sizes sizes(Settings settings, Problem.Plant plant) {
    return new Sizes(
        plant.a().getNumRows(),
        plant.b().getNumCols(),
        plant.outputMap().getNumRows(),
        settings.has(Keys.C) ? "row of plant.C" : plant.c().isPresent() ? "output" : "state");
  }

  private static void checkOrder(Settings settings, Key<?> key, int n) {
    if (n > MOST_STATES) {
      throw settings.error(
          key, "has " + n + " states; reduce the model to " + MOST_STATES + " at most");
    }
  }

  static SimpleMatrix stateMatrix(Setting setting, Sizes unknown) {
    SimpleMatrix a = setting.matrix();
    if (a.getNumCols() != a.getNumRows()) {
      throw setting.wrongShape(a, "it must be square, with a row and a column for each state");
    }
    return a;
  }

  /** A flat list with an entry for each state is a column. */
  static SimpleMatrix inputMatrix(Setting setting, Sizes sizes) {
    int n = sizes.states();
    SimpleMatrix given = setting.matrix();
    SimpleMatrix b = given.getNumRows() == 1 && given.getNumCols() == n ? given.transpose() : given;
    if (b.getNumRows() != n) {
      throw setting.wrongShape(b, "it needs " + Words.count(n, "row") + ", one for each state");
    }
    if (b.getNumCols() > MOST_INPUTS) {
      throw setting.error("has " + b.getNumCols() + " inputs; the limit is " + MOST_INPUTS);
    }
    return b;
  }

  /** The observable canonical form, so that the first state is the output. */
  private static Problem.Plant transferFunction(
      Settings settings, boolean continuous, OptionalDouble period) {
    for (Key<?> key : List.of(Keys.A, Keys.B, Keys.C)) {
      if (settings.has(key)) {
        throw settings.error(
            key,
            "stands beside plant.num and den; give the matrices or the transfer function, not both");
      }
    }
    double[] num = settings.get(Keys.NUM, "[2]");
    double[] den = settings.get(Keys.DEN, "[10, 1]");
    int n = den.length - 1;
    if (num.length > n) {
      throw settings.error(
          Keys.NUM,
          "is of no lower order than plant.den, but retc has no direct feedthrough; multiply den by a fast lag, highest power first");
    }
    checkOrder(settings, Keys.DEN, n);
    SimpleMatrix a =
        new SimpleMatrix(n, n)
            .elementOp(
                (int i, int j, double unused) ->
                    j == 0 ? -den[i + 1] / den[0] : j == i + 1 ? 1 : 0);
    SimpleMatrix b =
        new SimpleMatrix(n, 1).combine(n - num.length, 0, new SimpleMatrix(num).divide(den[0]));
    return new Problem.Plant(
        continuous, period, a, b, Optional.of(SimpleMatrix.identity(n).getRow(0)));
  }

  static double[] polynomial(Setting setting, Sizes unknown) {
    SimpleMatrix given = setting.matrix();
    if (given.getNumRows() > 1 && given.getNumCols() > 1) {
      throw setting.error(
          "is a matrix, but a transfer function has one input and one output here; for more, give plant.A, B and C");
    }
    double[] coefficients = Arrays.stream(given.getDDRM().data).dropWhile(a -> a == 0).toArray();
    if (coefficients.length == 0) {
      throw setting.error("is zero; write its coefficients, highest power first");
    }
    return coefficients;
  }

  static PastInputs pastInputs(Settings settings, Problem.Plant plant) {
    double[] steps =
        settings
            .find(Keys.DEAD_TIME)
            .map(seconds -> delaySteps(settings, seconds, plant))
            .orElse(new double[settings.sizes().inputs()]);
    int least =
        settings.find(Keys.RDU).filter(weight -> weight.elementMaxAbs() > 0).isPresent() ? 1 : 0;
    return new PastInputs(
        steps, Arrays.stream(steps).mapToInt(d -> Math.max(least, (int) Math.ceil(d))).toArray());
  }

  private static double[] delaySteps(Settings settings, double[] deadTimes, Problem.Plant plant) {
    double period =
        plant
            .period()
            .orElseThrow(() -> settings.error(Keys.DEAD_TIME, "is in seconds; add plant.period"));
    double[] steps =
        Arrays.stream(deadTimes)
            .map(seconds -> seconds / period)
            .map(d -> Math.abs(d - Math.rint(d)) < 1e-9 ? Math.rint(d) : d)
            .toArray();

    if (Arrays.stream(steps).map(Math::ceil).sum() > MOST_PAST_INPUTS) {
      throw settings.error(
          Keys.DEAD_TIME,
          "is more than "
              + MOST_PAST_INPUTS
              + " steps in all, and each is a state; lengthen plant.period");
    }
    if (!plant.continuous() && Arrays.stream(steps).anyMatch(d -> d != Math.rint(d))) {
      throw settings.error(
          Keys.DEAD_TIME,
          "is no whole number of periods, which a discrete plant needs; round it, or give the continuous model");
    }
    return steps;
  }

  static OperatingPoint operatingPoint(Settings settings, Problem.Plant plant, PastInputs past) {
    int n = plant.a().getNumRows();
    double[] x = settings.find(Keys.OPERATING_X).orElse(new double[n]);
    double[] u = settings.find(Keys.OPERATING_U).orElse(new double[settings.sizes().inputs()]);
    double[] cx = Matrices.apply(plant.outputMap(), x);
    double[] y = settings.find(Keys.OPERATING_Y).orElse(cx);
    if (plant.c().isEmpty() && !Arrays.equals(Matrices.minus(y, cx), new double[n])) {
      throw settings.error(
          Keys.OPERATING_Y,
          "differs from the state, which is what is measured without plant.C; write it as operating_point.x");
    }
    return new OperatingPoint(past.extend(x, u), u, y);
  }
}
