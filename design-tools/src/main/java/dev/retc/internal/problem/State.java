package dev.retc.internal.problem;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.math.Matrices;
import java.util.Arrays;

/** All that one decision depends on. The arrays are shared, and nobody changes them. */
@SuppressWarnings("ArrayRecordComponent")
public record State(long k, long tokens, double[] x, double[] w) {
  public Decision solveWith(Controller controller) {
    return controller.solve(k, tokens, x, w);
  }

  public Decision recoverWith(Controller controller) {
    return controller.solveOrRecover(k, tokens, x, w);
  }

  /** Returns (x, w). */
  public double[] z() {
    double[] z = Arrays.copyOf(x, x.length + w.length);
    System.arraycopy(w, 0, z, x.length, w.length);
    return z;
  }

  public State scaled(double factor) {
    return new State(
        k,
        tokens,
        Arrays.stream(x).map(a -> factor * a).toArray(),
        Arrays.stream(w).map(a -> factor * a).toArray());
  }

  /** Returns this state plus sign times a steady one. */
  public State moved(int sign, OperatingPoint by) {
    return sign > 0
        ? new State(k, tokens, Matrices.plus(x, by.x()), Matrices.plus(w, by.u()))
        : new State(k, tokens, Matrices.minus(x, by.x()), Matrices.minus(w, by.u()));
  }

  public State withTokens(long level) {
    return new State(k, level, x, w);
  }
}
