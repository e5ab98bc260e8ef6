package dev.retc.internal.identify;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.PastInputs;
import dev.retc.internal.problem.Plant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;

/** A model that was made from logs, in their units and in seconds. */
public final class Identified {
  /** The same-row correlation of an input's change with the prediction error that is no chance. */
  private static final double SAME_ROW = 0.2;

  /**
   * A step response is shown for so many of the longest time constant, in so many points at most.
   */
  private static final double TIME_CONSTANTS = 5;

  private static final int MOST_POINTS = 300;

  /**
   * One real pole or a pair.
   *
   * @param time the time constant, or for a pair 1/ω; infinite for an integrator
   * @param damping ζ, if it is a pair
   */
  public record Mode(Uncertain time, Optional<Uncertain> damping) {}

  final Estimate estimate;
  private final Samples samples;
  private final boolean inputsWereLate;
  private final int disturbances;

  private Identified(Estimate estimate, boolean inputsWereLate, int disturbances) {
    this.disturbances = disturbances;
    this.estimate = estimate;
    this.inputsWereLate = inputsWereLate;
    samples = estimate.samples();
  }

  /** Finds the order unless one is given. Refuses a log that cannot give a model. */
  public static Identified from(Log log, OptionalInt order) {
    Trust.checkUsable(log, order.orElse(1));
    Estimate asLogged = Estimate.of(new Samples(log), order);
    if (answersInTheSameRow(asLogged)) {
      Estimate earlier = Estimate.of(new Samples(log.withInputsEarlier()), order);
      if (OrderSearch.heldBackLoss(earlier.trial(), earlier.samples())
          < OrderSearch.heldBackLoss(asLogged.trial(), asLogged.samples()) - SAME_ROW) {
        return new Identified(earlier, true, 0);
      }
    }
    return new Identified(asLogged, false, 0);
  }

  /** Takes so many of the log's last inputs for measured disturbances. They are fitted alike. */
  public Identified withDisturbances(int count) {
    return new Identified(estimate, inputsWereLate, count);
  }

  /** Feedback also ties an input to the error in its row, but against the plant's own response. */
  private static boolean answersInTheSameRow(Estimate estimate) {
    Samples samples = estimate.samples();
    Model model = estimate.model();
    if (samples.inputs > 1 || samples.outputs > 1) {
      return false;
    }
    double[] errors = model.predictionErrors(samples)[0];
    double[] u = samples.log.input(0);
    double[] changes =
        IntStream.range(0, u.length).mapToDouble(k -> u[k] - u[Math.max(0, k - 1)]).toArray();
    double[] response = model.stepResponse(0, (int) model.deadTimes()[0] + 4)[0];
    double correlation =
        Matrices.dot(errors, changes)
            / Math.sqrt(Matrices.dot(errors, errors) * Matrices.dot(changes, changes));
    return correlation * Math.signum(response[response.length - 1]) > SAME_ROW;
  }

  /** The log as it was fitted. */
  public Log log() {
    return samples.log;
  }

  /** Whether each row's input was taken to have acted before that row's output was measured. */
  public boolean inputsWereLate() {
    return inputsWereLate;
  }

  public int order() {
    return estimate.model().form().order();
  }

  public boolean integrates() {
    return estimate.model().form().integrates();
  }

  /** For each output, the fit in per cent on samples that were held back. */
  public double[] fits() {
    return estimate.fits();
  }

  /** Why it should not be trusted, and what was assumed. */
  public List<String> warnings() {
    return new Trust(this).warnings();
  }

  /** The continuous model. Where it can, it has the outputs and their rates as states. */
  public Plant plant() {
    return onOutputs(inUnits(estimate.model())).with(disturbances, estimate.model().deadTimes());
  }

  private Plant onOutputs(Plant modal) {
    SimpleMatrix rows = new SimpleMatrix(0, order());
    SimpleMatrix derivative = modal.outputMap();
    for (int k = 0; k < order(); k++, derivative = derivative.mult(modal.a())) {
      for (int i = 0; i < samples.outputs && rows.getNumRows() < order(); i++) {
        SimpleMatrix more = rows.concatRows(derivative.getRow(i));
        rows = Matrices.leastScaledEigenvalue(more.mult(more.transpose())) > 1e-9 ? more : rows;
      }
    }
    if (rows.getNumRows() < order()) {
      return modal;
    }
    SimpleMatrix back = rows.invert();
    return Plant.of(
        true,
        modal.period(),
        product(rows.mult(modal.a()), back),
        product(rows, modal.b()),
        Optional.of(product(modal.outputMap(), back)));
  }

  /** Rounded, so that what should be 0 or 1 is so. */
  private static SimpleMatrix product(SimpleMatrix left, SimpleMatrix right) {
    return Matrices.product(left, right)
        .elementOp((int i, int j, double a) -> Numbers.rounded(a, 10));
  }

  private Plant inUnits(Model model) {
    Plant scaled = model.plant();
    double period = log().period();
    return Plant.of(
        true,
        OptionalDouble.of(period),
        scaled.a().divide(period),
        scaled.b().mult(SimpleMatrix.diag(samples.inputSizes).invert()).divide(period),
        Optional.of(SimpleMatrix.diag(samples.outputSizes).mult(scaled.outputMap())));
  }

  /** Each input's, in seconds. */
  public List<Uncertain> deadTimes() {
    return estimate.of(
        model -> Arrays.stream(model.deadTimes()).map(steps -> steps * log().period()).toArray());
  }

  /** The past inputs that the dead times add as states. */
  public PastInputs pastInputs() {
    return PastInputs.of(plant());
  }

  /** From each input to an output in the steady state; for a plant that integrates, to its rate. */
  public List<Uncertain> gains(int output) {
    return estimate.of(model -> gain(model).toArray2()[output]);
  }

  private SimpleMatrix gain(Model model) {
    Plant plant = inUnits(model);
    return integrates()
        ? plant.outputMap().getColumn(0).mult(plant.b().getRow(0))
        : plant.outputMap().mult(plant.a().solve(plant.b())).negative();
  }

  /** From the slowest on. */
  public List<Mode> modes() {
    List<Complex_F64> poles = poles(estimate.model());
    List<Uncertain> times =
        estimate.of(
            model -> poles(model).stream().mapToDouble(pole -> 1 / pole.getMagnitude()).toArray());
    List<Uncertain> dampings =
        estimate.of(
            model ->
                poles(model).stream()
                    .mapToDouble(pole -> -pole.real / pole.getMagnitude())
                    .toArray());
    return IntStream.range(0, poles.size())
        .filter(i -> poles.get(i).imaginary >= 0)
        .mapToObj(
            i ->
                new Mode(
                    times.get(i),
                    Optional.of(dampings.get(i)).filter(unused -> !poles.get(i).isReal())))
        .toList();
  }

  private List<Complex_F64> poles(Model model) {
    return inUnits(model).a().eig().getEigenvalues().stream()
        .sorted(Comparator.comparingDouble(Complex_F64::getMagnitude))
        .toList();
  }

  /** A steady state: the log's mean input, or the input at which a plant that integrates rests. */
  public OperatingPoint operatingPoint() {
    double[] offsets = estimate.model().get(Form.Part.INPUT_OFFSETS);
    double[] u =
        IntStream.range(0, offsets.length)
            .mapToDouble(q -> samples.inputCentres[q] + samples.inputSizes[q] * offsets[q])
            .toArray();
    double[] rest = estimate.model().get(Form.Part.OUTPUT_OFFSETS);
    double[] y =
        IntStream.range(0, rest.length)
            .mapToDouble(i -> samples.outputCentres[i] + samples.outputSizes[i] * rest[i])
            .toArray();
    if (integrates()) {
      // Any level will do, so that nearest the log's first outputs is taken.
      SimpleMatrix along = inUnits(estimate.model()).outputMap().getColumn(0);
      double[] first =
          IntStream.range(0, y.length)
              .mapToDouble(
                  i ->
                      Arrays.stream(log().output(i))
                          .filter(Double::isFinite)
                          .findFirst()
                          .orElseThrow())
              .toArray();
      y =
          Matrices.plus(
              y, Matrices.apply(along.mult(along.pseudoInverse()), Matrices.minus(first, y)));
    }
    int m = u.length - disturbances;
    return new OperatingPoint(
        new double[order()], Arrays.copyOf(u, m), y, Arrays.copyOfRange(u, m, u.length));
  }

  /** The steady state at another input. A plant that integrates has only its own. */
  OperatingPoint operatingPointAt(double[] u) {
    OperatingPoint own = operatingPoint();
    return integrates()
        ? own
        : new OperatingPoint(
            own.x(),
            u,
            Matrices.plus(
                own.y(),
                Matrices.apply(
                    gain(estimate.model()).cols(0, u.length), Matrices.minus(u, own.u()))),
            own.d());
  }

  /** The steps in which a step response shows all of itself, but no more than the log has. */
  int responseSteps() {
    double slowest =
        poles(estimate.model()).stream()
            .filter(pole -> pole.real < 0)
            .mapToDouble(pole -> -1 / pole.real)
            .max()
            .orElse(0);
    double steps =
        TIME_CONSTANTS * slowest / log().period()
            + 2 * Arrays.stream(estimate.model().deadTimes()).max().orElseThrow();
    return (int) Math.max(20, Math.min(steps, log().length()));
  }

  /** The steps between two points of {@link #stepResponse}. */
  public int responseStride() {
    return 1 + responseSteps() / MOST_POINTS;
  }

  /** An output's answer to a step of 1 on an input, from step 0 on. */
  public List<Uncertain> stepResponse(int input, int output) {
    int steps = responseSteps();
    int stride = responseStride();
    double scale = samples.outputSizes[output] / samples.inputSizes[input];
    return estimate.of(
        model -> {
          double[] y = model.stepResponse(input, steps)[output];
          return IntStream.iterate(0, k -> k < steps, k -> k + stride)
              .mapToDouble(k -> scale * y[k])
              .toArray();
        });
  }

  /** An output as the model gives it for the log's inputs. */
  public double[] simulated(int output) {
    return Arrays.stream(estimate.model().simulate(samples.stretches)[output])
        .map(y -> samples.outputCentres[output] + samples.outputSizes[output] * y)
        .toArray();
  }

  /**
   * The autocorrelation of an output's errors of prediction, from lag 1 on. It is near 0 if nothing
   * is left to explain.
   */
  public double[] autocorrelation(int output, int lags) {
    double[] errors = estimate.model().predictionErrors(samples)[output];
    return IntStream.rangeClosed(1, lags)
        .mapToDouble(
            lag ->
                Matrices.dot(
                        Arrays.copyOfRange(errors, Math.min(lag, errors.length), errors.length),
                        errors)
                    / Matrices.dot(errors, errors))
        .toArray();
  }
}
