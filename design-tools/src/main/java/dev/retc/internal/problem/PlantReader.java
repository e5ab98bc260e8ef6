package dev.retc.internal.problem;

import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** Reads the [plant] and [operating_point] sections. */
final class PlantReader {
  private static final int MOST_STATES = 100;
  private static final int MOST_INPUTS = 20;

  private PlantReader() {}

  static Plant plant(Settings settings) {
    boolean continuous = settings.get(Keys.TIME, "\"continuous\"").equals("continuous");
    OptionalDouble period =
        continuous || settings.has(Keys.PERIOD)
            ? OptionalDouble.of(settings.get(Keys.PERIOD, "0.01"))
            : OptionalDouble.empty();
    if (continuous && settings.has(Keys.VARIABLE)) {
      throw settings.error(
          Keys.VARIABLE, "is for a discrete plant; remove it, or set plant.time = \"discrete\"");
    }
    Plant plant =
        isTransferFunction(settings)
            ? withDisturbances(settings, new TransferReader(settings).plant(continuous, period))
            : stateSpace(settings, continuous, period);
    if (plant.inputs() > MOST_INPUTS || plant.disturbances() > MOST_INPUTS) {
      throw settings.error(
          Section.PLANT, "has more than the limit of " + MOST_INPUTS + " inputs or disturbances");
    }
    DeadTimes.checkTotal(settings, plant);
    return plant;
  }

  private static boolean isTransferFunction(Settings settings) {
    return settings.has(Keys.NUM) || settings.has(Keys.DEN);
  }

  /** Returns a warning if the plant may not be the one that its author meant. */
  static Optional<String> doubt(Settings settings, Plant plant) {
    if (plant.continuous()
        || !isTransferFunction(settings)
        || !new TransferReader(settings).looksLikeInversePowers()) {
      return Optional.empty();
    }
    return Optional.ofNullable(
        settings
            .error(
                Keys.NUM,
                "starts with zeros, which mean nothing in falling powers of z. If they are dead time, set plant.variable = \"z^-1\"; if not, \"z\"")
            .getMessage());
  }

  private static Plant stateSpace(Settings settings, boolean continuous, OptionalDouble period) {
    SimpleMatrix a = settings.get(Keys.A, "[[0, 1], [0, 0]]");
    int n = a.getNumRows();
    checkOrder(settings, Keys.A, n);
    Settings sized = settings.sized(Sizes.ofStates(n));
    Optional<SimpleMatrix> c = sized.find(Keys.C);
    if (c.isPresent() && c.get().getNumRows() > MOST_STATES) {
      throw settings.error(Keys.C, "has more than the limit of " + MOST_STATES + " rows");
    }
    if (settings.has(Keys.VARIABLE)) {
      throw settings.error(Keys.VARIABLE, "belongs to plant.num and den; remove it");
    }
    if (settings.has(Keys.DISTURBANCE_NAMES) && !settings.has(Keys.BD)) {
      throw settings.error(Keys.DISTURBANCE_NAMES, "needs plant.Bd, with a column for each");
    }
    SimpleMatrix b = sized.get(Keys.B, "[[0], [1]]");
    SimpleMatrix bd = sized.find(Keys.BD).orElse(new SimpleMatrix(n, 0));
    double[] delays = DeadTimes.ofSignals(settings, continuous, b.getNumCols(), bd.getNumCols());
    SimpleMatrix both = b.concatColumns(bd);
    SimpleMatrix direct =
        Matrices.padded(
            direct(settings, c, Arrays.copyOf(delays, b.getNumCols())),
            c.orElse(a).getNumRows(),
            delays.length);
    List<Plant.Route> routes =
        IntStream.range(0, delays.length)
            .mapToObj(q -> new Plant.Route(q, delays[q], both.getColumn(q), direct.getColumn(q)))
            .toList();
    return new Plant(continuous, period, a, c, b.getNumCols(), bd.getNumCols(), routes);
  }

  /** Returns D. A D of zeros may have any shape, and is left out. */
  private static SimpleMatrix direct(Settings settings, Optional<SimpleMatrix> c, double[] delays) {
    Optional<SimpleMatrix> given = settings.find(Keys.D).filter(d -> d.elementMaxAbs() > 0);
    if (given.isEmpty()) {
      return new SimpleMatrix(0, 0);
    }
    int p = c.map(SimpleMatrix::getNumRows).orElse(0);
    SimpleMatrix d =
        delays.length == 1 && given.get().getNumRows() == 1 ? given.get().transpose() : given.get();
    boolean fits = d.getNumRows() == p && d.getNumCols() == delays.length;
    if (!fits && Arrays.stream(delays).anyMatch(steps -> steps > 0)) {
      throw settings.error(
          Keys.D, "needs a row for each row of plant.C, and a column for each input");
    }
    if (!fits
        || IntStream.range(0, delays.length)
            .anyMatch(q -> delays[q] == 0 && d.getColumn(q).elementMaxAbs() > 0)) {
      throw settings.error(
          Keys.D,
          "is not zero, but retc has no direct feedthrough without a dead time; add the input's fast lag as a state, and put D's entries in that state's column of plant.C");
    }
    return d;
  }

  /** Adds plant.Bd to a transfer function, in the states of its canonical form. */
  private static Plant withDisturbances(Settings settings, Plant plant) {
    if (!settings.has(Keys.BD)) {
      return plant;
    }
    if (plant.inputs() * plant.outputs() > 1) {
      throw settings.error(
          Keys.BD,
          "is on states, which a transfer matrix does not show; add a last column to plant.num and den for each of plant.disturbances");
    }
    SimpleMatrix bd = settings.sized(Sizes.ofStates(plant.states())).get(Keys.BD, "");
    Stream<Plant.Route> added =
        IntStream.range(0, bd.getNumCols())
            .mapToObj(j -> new Plant.Route(1 + j, 0, bd.getColumn(j), new SimpleMatrix(1, 1)));
    return new Plant(
        plant.continuous(),
        plant.period(),
        plant.a(),
        plant.c(),
        1,
        bd.getNumCols(),
        Stream.concat(plant.routes().stream(), added).toList());
  }

  static Sizes sizes(Settings settings, Plant plant) {
    return new Sizes(
        plant.states(),
        plant.inputs(),
        plant.outputs(),
        plant.disturbances(),
        settings.has(Keys.C) ? "row of plant.C" : plant.c().isPresent() ? "output" : "state");
  }

  static void checkOrder(Settings settings, Key<?> key, int n) {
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

  /** A weight on changes needs each input's last value. */
  static PastInputs pastInputs(Settings settings, Plant plant) {
    boolean weighted =
        settings.find(Keys.RDU).filter(weight -> weight.elementMaxAbs() > 0).isPresent();
    return PastInputs.of(plant).atLeast(q -> weighted && q < plant.inputs() ? 1 : 0);
  }

  static OperatingPoint operatingPoint(Settings settings, Plant plant, PastInputs past) {
    int n = plant.a().getNumRows();
    double[] x = settings.find(Keys.OPERATING_X).orElse(new double[n]);
    double[] u = settings.find(Keys.OPERATING_U).orElse(new double[settings.sizes().inputs()]);
    double[] d = settings.find(Keys.OPERATING_D).orElse(new double[plant.disturbances()]);
    double[] cx = Matrices.apply(past.outputMap(plant), past.extend(x, u));
    double[] y = settings.find(Keys.OPERATING_Y).orElse(cx);
    if (plant.c().isEmpty() && !Arrays.equals(Matrices.minus(y, cx), new double[n])) {
      throw settings.error(
          Keys.OPERATING_Y,
          "differs from the state, which is what is measured without plant.C; write it as operating_point.x");
    }
    return new OperatingPoint(past.extend(x, u), u, y, d);
  }
}
