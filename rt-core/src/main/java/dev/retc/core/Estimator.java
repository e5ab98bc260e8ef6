package dev.retc.core;

import java.util.Arrays;

/**
 * The state and load as the controller knows them: a steady-state Kalman filter, or without an
 * observer the last measurement, carried on by the model where one is missing.
 */
final class Estimator {
  /** The estimate at the last measurement's step. */
  final double[] state;

  /** The estimated constant load on each input; zero unless the design is offset-free. */
  final double[] load;

  /** The estimate for the next measurement's step, before that measurement. */
  final double[] prior;

  private final Specification spec;
  private final double[] driven;
  private final double[] innovation;
  private final double[] saved;

  Estimator(Specification spec) {
    this.spec = spec;
    state = new double[spec.states];
    load = new double[spec.inputs];
    prior = new double[spec.states];
    saved = new double[2 * spec.states + spec.inputs];
    driven = new double[spec.size()];
    innovation = new double[spec.outputs];
  }

  void reset() {
    Arrays.fill(state, 0);
    Arrays.fill(prior, 0);
    Arrays.fill(load, 0);
  }

  void save() {
    System.arraycopy(state, 0, saved, 0, state.length);
    System.arraycopy(prior, 0, saved, state.length, state.length);
    System.arraycopy(load, 0, saved, 2 * state.length, load.length);
  }

  void restore() {
    System.arraycopy(saved, 0, state, 0, state.length);
    System.arraycopy(saved, state.length, prior, 0, state.length);
    System.arraycopy(saved, 2 * state.length, load, 0, load.length);
  }

  /** prior ← A·state + B(input + load). */
  void predict(double[] input) {
    System.arraycopy(state, 0, driven, 0, state.length);
    for (int q = 0; q < load.length; q++) {
      driven[state.length + q] = input[q] + load[q];
    }
    for (int i = 0; i < prior.length; i++) {
      prior[i] = Vectors.flushed(Vectors.dot(spec.heldStep.row(i), driven, driven.length));
    }
    if (!Vectors.usable(prior, prior.length)) {
      // An unstable model has run away while no measurement came.
      reset();
    }
  }

  /** Takes the prior as it is, for a step without a measurement. */
  void coast() {
    System.arraycopy(prior, 0, state, 0, state.length);
  }

  /** (state, load) ← (prior, load) + L(y − C·prior). */
  void correct(double[] measurement) {
    Matrix gain = spec.observerGain;
    if (gain == null) {
      System.arraycopy(measurement, 0, state, 0, state.length);
      return;
    }
    spec.outputMap.apply(prior, innovation);
    for (int i = 0; i < innovation.length; i++) {
      innovation[i] = measurement[i] - innovation[i];
    }
    for (int i = 0; i < gain.rows(); i++) {
      double correction = Vectors.dot(gain.row(i), innovation, innovation.length);
      if (i < state.length) {
        state[i] = prior[i] + correction;
      } else {
        load[i - state.length] = Vectors.flushed(load[i - state.length] + correction);
      }
    }
  }
}
