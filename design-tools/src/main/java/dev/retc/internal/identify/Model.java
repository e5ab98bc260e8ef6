package dev.retc.internal.identify;

import dev.retc.internal.problem.Plant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.simple.SimpleMatrix;

/** A model of scaled samples: a {@link Form} with its parameters. Nobody changes the array. */
@SuppressWarnings("ArrayRecordComponent")
record Model(Form form, double[] parameters) {
  /** No rate or damping is beyond these, so that sampling stays exact. */
  private static final double LEAST_LOG = -14;

  private static final double MOST_LOG = 3;

  /** The longest dead time, in steps, that a problem may have. */
  static final double LONGEST_DEAD_TIME = 150;

  /** Scales an integrator's input like that of a lag of so many steps. */
  private static final double INTEGRATOR_STEPS = 100;

  double[] get(Form.Part part) {
    return Arrays.copyOfRange(parameters, form.first(part), form.first(part) + form.length(part));
  }

  Model with(Form.Part part, double... values) {
    return with(form.indices(part).toArray(), values);
  }

  Model with(int[] indices, double[] values) {
    double[] changed = parameters.clone();
    for (int i = 0; i < indices.length; i++) {
      changed[indices[i]] = values[i];
    }
    return new Model(form, changed);
  }

  /** A parameter's sign is dropped, so that a search can come back from 0. */
  double[] deadTimes() {
    return Arrays.stream(get(Form.Part.DEAD_TIMES))
        .map(steps -> Math.min(LONGEST_DEAD_TIME, Math.abs(steps)))
        .toArray();
  }

  /** Each block's input is scaled by its rate, so that B's parameters are about gains. */
  Plant plant() {
    int n = form.order();
    double[] poles =
        Arrays.stream(get(Form.Part.POLES))
            .map(log -> Math.exp(Math.max(LEAST_LOG, Math.min(MOST_LOG, log))))
            .toArray();
    SimpleMatrix a = new SimpleMatrix(n, n);
    double[] rates = new double[n];
    int i = 0;
    for (Form.Block block : form.blocks()) {
      Arrays.fill(
          rates,
          i,
          i + block.size,
          block == Form.Block.INTEGRATOR ? 1 / INTEGRATOR_STEPS : poles[i]);
      if (block == Form.Block.LAG) {
        a.set(i, i, -poles[i]);
      } else if (block == Form.Block.PAIR) {
        a.insertIntoThis(
            i,
            i,
            new SimpleMatrix(new double[][] {{0, 1}, {-1, -2 * poles[i + 1]}}).scale(poles[i]));
      }
      i += block.size;
    }
    return Plant.of(
        true,
        OptionalDouble.of(1),
        a,
        SimpleMatrix.diag(rates).mult(new SimpleMatrix(n, form.inputs(), true, get(Form.Part.B))),
        Optional.of(new SimpleMatrix(form.outputs(), n, true, get(Form.Part.C))));
  }

  /** Returns each output's simulation, over the stretches one after the other. */
  double[][] simulate(List<Log.Stretch> stretches) {
    Simulation simulation = new Simulation(this);
    double[][] y =
        new double[form.outputs()][stretches.stream().mapToInt(Log.Stretch::length).sum()];
    double[] starts = get(Form.Part.STARTS);
    int width = form.order() + form.inputs();
    int first = 0;
    for (int s = 0; s < stretches.size(); s++) {
      simulation.run(
          stretches.get(s).u(), Arrays.copyOfRange(starts, s * width, (s + 1) * width), y, first);
      first += stretches.get(s).length();
    }
    return y;
  }

  /** Returns each output's answer to a step of 1 on an input, from rest. */
  double[][] stepResponse(int input, int steps) {
    double[][] u = new double[form.inputs()][steps];
    Arrays.fill(u[input], 1);
    return forcedBy(u);
  }

  /** Returns each output's answer to some inputs alone, from rest and with no offset. */
  double[][] forcedBy(double[][] u) {
    double[][] y = new double[form.outputs()][u[0].length];
    Model bare =
        with(Form.Part.INPUT_OFFSETS, new double[u.length])
            .with(Form.Part.OUTPUT_OFFSETS, new double[y.length]);
    new Simulation(bare).run(u, new double[form.order() + u.length], y, 0);
    return y;
  }

  /** Returns each output's errors of prediction one step ahead; 0 where a sample is missing. */
  double[][] predictionErrors(Samples samples) {
    double[][] errors = simulate(samples.stretches);
    for (int i = 0; i < errors.length; i++) {
      double[] measured = samples.y[i];
      for (int k = 0; k < measured.length; k++) {
        errors[i][k] = measured[k] - errors[i][k];
      }
      whiten(i, errors[i], samples);
    }
    return errors;
  }

  /** Turns output i's disturbance into its innovations, in place. Across a NaN it is predicted. */
  void whiten(int i, double[] v, Samples samples) {
    double[] noise = get(Form.Part.NOISE);
    double[] poles = stablePolynomial(noise[Form.NOISE_TERMS * i], noise[Form.NOISE_TERMS * i + 1]);
    double[] zeros =
        stablePolynomial(noise[Form.NOISE_TERMS * i + 2], noise[Form.NOISE_TERMS * i + 3]);
    int k = 0;
    for (Log.Stretch stretch : samples.stretches) {
      double predicted = 0;
      double later = 0;
      for (int end = k + stretch.length(); k < end; k++) {
        double error = Double.isNaN(v[k]) ? 0 : v[k] - predicted;
        double value = predicted + error;
        predicted = later - poles[0] * value + zeros[0] * error;
        later = -poles[1] * value + zeros[1] * error;
        v[k] = error;
      }
    }
  }

  /** The a and b of 1 + a/z + b/z², from two reflection coefficients, which keep it stable. */
  private static double[] stablePolynomial(double first, double second) {
    return new double[] {Math.tanh(first) * (1 + Math.tanh(second)), Math.tanh(second)};
  }
}
