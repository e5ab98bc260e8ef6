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
    boolean continuous =
        settings
            .get("plant.time", "\"continuous\"")
            .choice("continuous", "discrete")
            .equals("continuous");
    OptionalDouble period =
        continuous || settings.find("plant.period").isPresent()
            ? OptionalDouble.of(settings.get("plant.period", "0.01").positive())
            : OptionalDouble.empty();
    settings.find("plant.D").ifPresent(PlantReader::checkNoFeedthrough);
    if (settings.find("plant.num").isPresent() || settings.find("plant.den").isPresent()) {
      return transferFunction(settings, continuous, period);
    }
    Setting settingA = settings.get("plant.A", "[[0, 1], [0, 0]]");
    SimpleMatrix a = settingA.matrix();
    int n = a.getNumRows();
    if (a.getNumCols() != n) {
      throw settingA.wrongShape(a, "it must be square, with a row and a column for each state");
    }
    checkOrder(settingA, n);
    Optional<SimpleMatrix> c = settings.find("plant.C").map(setting -> setting.matrix(n, "state"));
    if (c.isPresent() && c.get().getNumRows() > MOST_STATES) {
      throw settings.error("plant.C", "has more than the limit of " + MOST_STATES + " rows");
    }
    return new Problem.Plant(
        continuous, period, a, inputMatrix(settings.get("plant.B", "[[0], [1]]"), n), c);
  }

  private static void checkOrder(Setting setting, int n) {
    if (n > MOST_STATES) {
      throw setting.error("has " + n + " states; reduce the model to " + MOST_STATES + " at most");
    }
  }

  private static void checkNoFeedthrough(Setting d) {
    if (d.matrix().elementMaxAbs() > 0) {
      throw d.error(
          "is not zero, but retc has no direct feedthrough; add the input's fast lag as a state, and put D's entries in that state's column of plant.C");
    }
  }

  static SimpleMatrix inputMatrix(Setting setting, int n) {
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
    for (String key : List.of("plant.A", "plant.B", "plant.C")) {
      if (settings.find(key).isPresent()) {
        throw settings.error(
            key,
            "stands beside plant.num and den; give the matrices or the transfer function, not both");
      }
    }
    Setting numerator = settings.get("plant.num", "[2]");
    Setting denominator = settings.get("plant.den", "[10, 1]");
    double[] num = polynomial(numerator);
    double[] den = polynomial(denominator);
    int n = den.length - 1;
    if (num.length > n) {
      throw numerator.error(
          "is of no lower order than plant.den, but retc has no direct feedthrough; multiply den by a fast lag, highest power first");
    }
    checkOrder(denominator, n);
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

  private static double[] polynomial(Setting setting) {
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
    int m = plant.b().getNumCols();
    double[] steps =
        settings
            .find("plant.delay")
            .map(setting -> delaySteps(setting, plant))
            .orElse(new double[m]);
    int least =
        settings
                .find("cost.Rdu")
                .filter(setting -> setting.matrix().elementMaxAbs() > 0)
                .isPresent()
            ? 1
            : 0;
    return new PastInputs(
        steps, Arrays.stream(steps).mapToInt(d -> Math.max(least, (int) Math.ceil(d))).toArray());
  }

  private static double[] delaySteps(Setting setting, Problem.Plant plant) {
    double period =
        plant.period().orElseThrow(() -> setting.error("is in seconds; add plant.period"));
    double[] steps =
        Arrays.stream(setting.bounds(plant.b().getNumCols(), "input"))
            .map(seconds -> seconds / period)
            .map(d -> Math.abs(d - Math.rint(d)) < 1e-9 ? Math.rint(d) : d)
            .toArray();
    if (Arrays.stream(steps).anyMatch(d -> d < 0)) {
      throw setting.error("is negative; write the dead time in seconds");
    }
    if (Arrays.stream(steps).map(Math::ceil).sum() > MOST_PAST_INPUTS) {
      throw setting.error(
          "is more than "
              + MOST_PAST_INPUTS
              + " steps in all, and each is a state; lengthen plant.period");
    }
    if (!plant.continuous() && Arrays.stream(steps).anyMatch(d -> d != Math.rint(d))) {
      throw setting.error(
          "is no whole number of periods, which a discrete plant needs; round it, or give the continuous model");
    }
    return steps;
  }

  static OperatingPoint operatingPoint(Settings settings, Problem.Plant plant, PastInputs past) {
    int n = plant.a().getNumRows();
    int m = plant.b().getNumCols();
    double[] x =
        settings.find("operating_point.x").map(s -> s.vector(n, "state")).orElse(new double[n]);
    double[] u =
        settings.find("operating_point.u").map(s -> s.vector(m, "input")).orElse(new double[m]);
    double[] cx = Matrices.apply(plant.outputMap(), x);
    double[] y =
        settings.find("operating_point.y").map(s -> s.vector(cx.length, "output")).orElse(cx);
    if (plant.c().isEmpty() && !Arrays.equals(Matrices.minus(y, cx), new double[n])) {
      throw settings.error(
          "operating_point.y",
          "differs from the state, which is what is measured without plant.C; write it as operating_point.x");
    }
    return new OperatingPoint(past.extend(x, u), u, y);
  }
}
