package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The state and load as the controller knows them: a steady-state Kalman filter, or without an
 * observer the last measurement, carried on by the model where one is missing.
 */
public final class Estimator {
  /** The estimate at the last measurement's step. */
  private final double[] state;

  /** The estimated constant load on each input; zero unless the design is offset-free. */
  final double[] load;

  /** The estimate for the next measurement's step, before that measurement. */
  private final double[] prior;

  private final Specification spec;
  private final double[] ahead;
  private final double[] driven;
  private final double[] innovation;

  /** The disturbances at the last measurement's step. */
  private final double[] disturbance;

  /** All that a trial changes, and its copy. */
  private final double[][] memory;

  private final double[][] saved;
  private int delay;

  /** Whether the prior is already that of the next measurement. */
  private boolean predicted = true;

  private boolean savedPredicted;

  Estimator(Specification spec) {
    this.spec = spec;
    state = new double[spec.states];
    load = new double[spec.inputs];
    prior = new double[spec.states];
    disturbance = new double[spec.disturbances.count];
    memory = new double[][] {state, prior, load, disturbance};
    saved = Arrays.stream(memory).map(double[]::clone).toArray(double[][]::new);
    ahead = new double[spec.states];
    driven = new double[spec.size];
    innovation = new double[spec.outputs];
  }

  public double state(int i) {
    return Vectors.entry(state, i);
  }

  public double load(int i) {
    return Vectors.entry(load, i);
  }

  void setDelay(int steps) {
    delay = steps;
  }

  int delay() {
    return delay;
  }

  /** Sets the state to expect at the next measurement. Returns false if it is not usable. */
  public boolean expect(double @Nullable [] x) {
    boolean usable = Vectors.copyIfUsable(x, prior);
    predicted |= usable;
    return usable;
  }

  /** Moves on by one step, with a usable measurement or none, under the input held so far. */
  void update(double @Nullable [] measurement, double[] held, double[] d) {
    if (!predicted) {
      predict(held);
    }
    Vectors.copy(d, disturbance);
    if (measurement == null) {
      Vectors.copy(prior, state);
    } else {
      correct(measurement);
    }
    // Without a delay, the input that acts from here on is only certain at the next step.
    predicted = delay > 0;
    if (predicted) {
      predict(held);
    }
  }

  /** The state at the step in which an update would take effect. Not a copy. */
  double[] stateToPlanFrom(LoopState loop, Outlook outlook) {
    double[] x = delay > 0 ? prior : state;
    double[] input = loop.held;
    for (int i = 0; i < loop.underWay.count(); i++) {
      input = loop.underWay.after(i, input);
      step(x, input, outlook.disturbance(1 + i), ahead);
      x = ahead;
    }
    return x;
  }

  /** Expects the operating point, with {@code held} as every past input. */
  void reset(double[] held) {
    clear();
    int[] past = spec.origin.pastInputs;
    for (int i = 0; i < past.length; i++) {
      prior[prior.length - past.length + i] = past[i] < held.length ? held[past[i]] : 0;
    }
    predicted = true;
  }

  private void clear() {
    Vectors.copy(spec.origin.operatingPoint, state);
    System.arraycopy(state, 0, prior, 0, state.length);
    Arrays.fill(load, 0);
  }

  void save() {
    savedPredicted = predicted;
    for (int i = 0; i < memory.length; i++) {
      Vectors.copy(memory[i], saved[i]);
    }
  }

  void restore() {
    predicted = savedPredicted;
    for (int i = 0; i < memory.length; i++) {
      Vectors.copy(saved[i], memory[i]);
    }
  }

  private void predict(double[] input) {
    step(state, input, disturbance, prior);
    if (!Vectors.usable(prior, prior.length)) {
      // An unstable model has run away while no measurement came.
      clear();
    }
  }

  /** next ← Ax + B(input + load) + B_d d, where next may be x. */
  private void step(double[] x, double[] input, double[] d, double[] next) {
    System.arraycopy(x, 0, driven, 0, x.length);
    for (int q = 0; q < load.length; q++) {
      driven[x.length + q] = input[q] + load[q];
    }
    for (int i = 0; i < next.length; i++) {
      next[i] =
          Vectors.flushed(
              Vectors.dot(spec.heldStep.row(i), driven, driven.length)
                  + Vectors.dot(spec.disturbances.effect.row(i), d, d.length));
    }
  }

  /** (state, load) ← (prior, load) + L(y − C·prior). */
  private void correct(double[] measurement) {
    Matrix gain = spec.observerGain;
    if (gain == null) {
      Vectors.copy(measurement, state);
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
