package dev.retc.internal.identify;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** A log scaled to about 1, with every third block held back from the fit. */
final class Samples {
  private static final int BLOCKS = 12;

  final Log log;
  final int inputs;
  final int outputs;

  /** Each signal is its centre plus its size times the scaled one. */
  final double[] inputCentres;

  final double[] inputSizes;
  final double[] outputCentres;
  final double[] outputSizes;

  final List<Log.Stretch> stretches;

  /** Like all that follows here, over the stretches one after the other. */
  final double[][] y;

  final boolean[] heldBack;

  Samples(Log log) {
    this.log = log;
    inputs = log.inputs().size();
    outputs = log.outputs().size();
    boolean fromRest = log.isStepFromRest();
    inputCentres =
        IntStream.range(0, inputs).mapToDouble(q -> fromRest ? 0 : mean(log.input(q))).toArray();
    inputSizes =
        IntStream.range(0, inputs).mapToDouble(q -> rms(log.input(q), inputCentres[q])).toArray();
    outputCentres = IntStream.range(0, outputs).mapToDouble(i -> mean(log.output(i))).toArray();
    outputSizes =
        IntStream.range(0, outputs)
            .mapToDouble(i -> rms(log.output(i), outputCentres[i]))
            .toArray();
    stretches =
        log.stretches().stream()
            .map(
                raw ->
                    new Log.Stretch(
                        scaled(raw.u(), inputCentres, inputSizes),
                        scaled(raw.y(), outputCentres, outputSizes)))
            .toList();
    y =
        scaled(
            IntStream.range(0, outputs).mapToObj(log::output).toArray(double[][]::new),
            outputCentres,
            outputSizes);
    heldBack = new boolean[log.length()];
    int first = 0;
    for (Log.Stretch stretch : stretches) {
      for (int k = 0; k < stretch.length(); k++) {
        heldBack[first + k] = k * BLOCKS / stretch.length() % 3 == 2;
      }
      first += stretch.length();
    }
  }

  int length() {
    return heldBack.length;
  }

  double[] ofHeldBack(double[] signal) {
    return IntStream.range(0, signal.length)
        .filter(k -> heldBack[k])
        .mapToDouble(k -> signal[k])
        .toArray();
  }

  /** The same, less the straight line that fits each block best. */
  double[] ofHeldBackWithoutTrends(double[] signal) {
    double[] rest = signal.clone();
    int first = 0;
    for (int end = 1; end <= rest.length; end++) {
      if (end == rest.length || heldBack[end] != heldBack[first]) {
        SimpleRegression line = new SimpleRegression();
        IntStream.range(first, end)
            .filter(k -> Double.isFinite(signal[k]))
            .forEach(k -> line.addData(k, signal[k]));
        IntStream.range(first, end).forEach(k -> rest[k] -= line.predict(k));
        first = end;
      }
    }
    return ofHeldBack(rest);
  }

  static double mean(double[] signal) {
    return Arrays.stream(signal).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  static double rms(double[] signal, double centre) {
    return Math.sqrt(
        mean(Arrays.stream(signal).map(value -> (value - centre) * (value - centre)).toArray()));
  }

  private static double[][] scaled(double[][] signals, double[] centres, double[] sizes) {
    return IntStream.range(0, signals.length)
        .mapToObj(
            i -> Arrays.stream(signals[i]).map(value -> (value - centres[i]) / sizes[i]).toArray())
        .toArray(double[][]::new);
  }
}
