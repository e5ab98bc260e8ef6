package dev.retc.internal.identify;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Signals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.ejml.simple.SimpleMatrix;

/** Says when a log cannot give a model, and when a model should not be trusted. */
final class Trust {
  private static final int SAMPLES_PER_STATE = 15;

  /** Two inputs that correlate more cannot be told apart. */
  private static final double ALIKE = 0.9999;

  /** A fit below this, in per cent, is poor. */
  private static final double POOR_FIT = 60;

  /** A step response is too uncertain beyond this share of its size. */
  private static final double VAGUE = 0.2;

  /** A curve counts if it moves the output by this share of its size, and gains this much χ². */
  private static final double CURVED = 0.07;

  private static final double CURVE_EVIDENCE = 40;

  /**
   * A sensor is saturated if it reads its extreme while the model crosses this share of its range.
   */
  private static final double CLIPPED = 0.15;

  private static final int LEAST_CLIPPED = 10;

  private final Identified result;
  private final Samples samples;
  private final Log log;

  Trust(Identified result) {
    this.result = result;
    samples = result.estimate.samples();
    log = result.log();
  }

  static void checkUsable(Log log, int order) {
    for (int i = 0; i < log.outputs().size(); i++) {
      double[] y = Arrays.stream(log.output(i)).filter(Double::isFinite).toArray();
      if (y.length < SAMPLES_PER_STATE * (order + 1)) {
        throw new BadInput(
            "the output %s has %s, too few for order %s; record for longer"
                .formatted(name(log.outputs(), i), Words.count(y.length, "sample"), order));
      }
      if (Arrays.stream(y).allMatch(value -> value == y[0])) {
        throw new BadInput(
            "the output "
                + name(log.outputs(), i)
                + " never changes; is it the right column, and was its sensor connected?");
      }
    }
    for (int q = 0; q < log.inputs().size(); q++) {
      if (!log.changes(q) && !(log.isStepFromRest() && Samples.rms(log.input(q), 0) > 0)) {
        throw new BadInput(
            "the input "
                + name(log.inputs(), q)
                + " never changes, so its effect cannot be found; leave it out, or record it moving");
      }
      for (int r = 0; r < q; r++) {
        if (Math.abs(new PearsonsCorrelation().correlation(log.input(q), log.input(r))) > ALIKE) {
          throw new BadInput(
              "the inputs %s and %s always move together, so their effects cannot be told apart; leave one out"
                  .formatted(name(log.inputs(), r), name(log.inputs(), q)));
        }
      }
    }
  }

  private static String name(List<Signals.Signal> signals, int i) {
    return Words.quote(signals.get(i).name());
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(log.remarks());
    if (log.isStepFromRest()) {
      warnings.add(
          "The input never changes, so it is taken to have been 0 before the first row, with the plant at rest.");
    }
    if (result.inputsWereLate()) {
      warnings.add(
          "The output answers in the input's own row, so each row's input is taken to have acted before its output was measured.");
    }
    double[] fits = result.fits();
    for (int i = 0; i < fits.length; i++) {
      String output = name(log.outputs(), i);
      if (isSaturated(i)) {
        warnings.add(
            "The sensor of "
                + output
                + " seems saturated: it rests at its extreme while the plant should move. Record within its range.");
      } else if (isCurved(i)) {
        warnings.add(
            "The plant is far from linear: the gain to "
                + output
                + " changes with the level. Record around the point where it will work.");
      }
      if (!(fits[i] >= POOR_FIT)) {
        warnings.add(
            "The model fits %s to only %s %%, so do not trust it. The plant may be far from linear or unstable, or disturbances may outweigh the input."
                .formatted(output, Numbers.brief(fits[i], 2)));
      }
    }
    IntStream.range(0, samples.inputs)
        .filter(this::isVague)
        .forEach(
            q ->
                warnings.add(
                    "There is too little excitation to tell what "
                        + name(log.inputs(), q)
                        + " does. Move it further, more often and for longer."));
    return warnings;
  }

  /** It is enough that one output's response is known, since others may well have none. */
  private boolean isVague(int q) {
    return IntStream.range(0, samples.outputs)
        .mapToObj(i -> result.stepResponse(q, i))
        .noneMatch(
            response ->
                response.stream().mapToDouble(Uncertain::error).max().orElseThrow()
                    < VAGUE
                        * response.stream()
                            .mapToDouble(point -> Math.abs(point.value()))
                            .max()
                            .orElseThrow());
  }

  private boolean isSaturated(int i) {
    double[] y = log.output(i);
    double[] simulated = result.simulated(i);
    DoubleSummaryStatistics range = Arrays.stream(y).filter(Double::isFinite).summaryStatistics();
    return DoubleStream.of(range.getMin(), range.getMax())
        .mapToObj(
            end ->
                IntStream.range(0, y.length)
                    .filter(k -> y[k] == end)
                    .mapToDouble(k -> simulated[k])
                    .summaryStatistics())
        .anyMatch(
            there ->
                there.getCount() >= LEAST_CLIPPED
                    && there.getMax() - there.getMin()
                        > CLIPPED * (range.getMax() - range.getMin()));
  }

  /** Tries what a curve on an input or on the output would add: their squares and cubes. */
  private boolean isCurved(int i) {
    Model model = result.estimate.model();
    double[] simulated = model.simulate(samples.stretches)[i];
    List<double[]> terms = new ArrayList<>();
    for (int power = 0; power <= 3; power++) {
      terms.add(raised(simulated, power));
      for (int q = 0; q < samples.inputs && power > 1; q++) {
        terms.add(forced(model, q, power, i));
      }
    }
    double[] miss = Matrices.minus(samples.y[i], simulated);
    SimpleMatrix plain = new SimpleMatrix(terms.toArray(double[][]::new));
    SimpleMatrix white =
        new SimpleMatrix(
            terms.stream().map(term -> whitened(model, i, term)).toArray(double[][]::new));
    SimpleMatrix errors = new SimpleMatrix(whitened(model, i, miss));
    SimpleMatrix weights =
        Matrices.scaledInverse(white.mult(white.transpose())).mult(white.mult(errors));
    double[] added = weights.transpose().mult(plain).getDDRM().data;
    double evidence = miss.length * weights.dot(white.mult(errors)) / errors.dot(errors);
    return evidence > CURVE_EVIDENCE && Samples.rms(added, Samples.mean(added)) > CURVED;
  }

  private double[] forced(Model model, int q, int power, int i) {
    return samples.stretches.stream()
        .flatMapToDouble(
            stretch -> {
              double[][] u = new double[samples.inputs][stretch.length()];
              double[] curve = raised(stretch.u()[q], power);
              double mean = Samples.mean(curve);
              u[q] = Arrays.stream(curve).map(value -> value - mean).toArray();
              return Arrays.stream(model.forcedBy(u)[i]);
            })
        .toArray();
  }

  private static double[] raised(double[] signal, int power) {
    return Arrays.stream(signal).map(value -> Math.pow(value, power)).toArray();
  }

  private double[] whitened(Model model, int i, double[] signal) {
    double[] copy =
        IntStream.range(0, signal.length)
            .mapToDouble(k -> Double.isNaN(samples.y[i][k]) ? Double.NaN : signal[k])
            .toArray();
    model.whiten(i, copy, samples);
    return copy;
  }
}
