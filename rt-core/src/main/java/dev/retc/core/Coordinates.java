package dev.retc.core;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Origin;
import dev.retc.core.internal.model.Specification;
import org.jspecify.annotations.Nullable;

/** Counts a caller's vectors from the design's origin. An unusable one gives null. */
final class Coordinates {
  private final Origin origin;
  private final int ownStates;
  private final double[] state;
  private final double[] input;
  private final double[] outputs;
  private final double[] disturbanceOrigin;
  private final double[] disturbance;

  Coordinates(Specification spec) {
    origin = spec.origin;
    ownStates = spec.states - origin.pastInputs.length;
    state = new double[spec.states];
    input = new double[spec.inputs];
    outputs = new double[spec.outputs];
    disturbanceOrigin = spec.disturbances.origin;
    disturbance = new double[disturbanceOrigin.length];
  }

  /** An entry that is NaN stays so. */
  double @Nullable [] outputs(double @Nullable [] y) {
    return y == null || y.length != outputs.length ? null : shift(y, origin.outputs, 0, outputs);
  }

  double @Nullable [] input(double @Nullable [] u) {
    return u == null || u.length != input.length ? null : shift(u, origin.z, state.length, input);
  }

  double @Nullable [] disturbance(double @Nullable [] d) {
    return d == null || d.length != disturbance.length
        ? null
        : shift(d, disturbanceOrigin, 0, disturbance);
  }

  /** Past inputs that x leaves out are taken to be {@code held} and d, counted from the origin. */
  double @Nullable [] state(double @Nullable [] x, double @Nullable [] held, double[] d) {
    if (x == null || held == null || (x.length != ownStates && x.length != state.length)) {
      return null;
    }
    for (int i = x.length; i < state.length; i++) {
      int q = origin.pastInputs[i - ownStates];
      state[i] = q < held.length ? held[q] : d[q - held.length];
    }
    return shift(x, origin.z, 0, state);
  }

  private static double[] shift(double[] v, double[] zero, int first, double[] shifted) {
    for (int i = 0; i < v.length; i++) {
      shifted[i] = v[i] - zero[first + i];
    }
    return shifted;
  }

  double absoluteState(int i, double value) {
    return value + Vectors.entry(origin.z, i);
  }

  double absoluteInput(int i, double value) {
    return value + Vectors.entry(origin.z, state.length + i);
  }

  double absoluteOutput(int i, double value) {
    return value + Vectors.entry(origin.outputs, i);
  }
}
