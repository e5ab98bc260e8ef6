package dev.retc.internal.host.trip;

import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Range;
import java.util.stream.IntStream;

/** A step's readings taken at their word, and what the model needs to explain them. */
final class Readout {
  /** An input this near a limit, as a share of its range, is at that limit. */
  private static final double AT_LIMIT = 0.025;

  /** What a load of an input's whole range adds to a belief's misfit in each step. */
  private static final double FULL_LOAD = 4;

  final Belief belief;

  /** This step's measurement, the last one, and the input that led from that to this. */
  final double[] y;

  final double[] before;
  final double[] u;

  /** The loads of late, and then the surprise. */
  final Spans usual;

  /** The share of what is known of the past that is forgotten in each step. */
  final double forgetting;

  private final Range[] inputs;

  Readout(Problem problem, Belief belief, double[] safe) {
    this.belief = belief;
    y = new double[problem.outputs()];
    before = new double[y.length];
    u = safe.clone();
    usual = new Spans(u.length + 1);
    inputs = IntStream.range(0, u.length).mapToObj(problem::inputRange).toArray(Range[]::new);
    forgetting = 1.0 / Trip.patience(problem);
  }

  void start(double[] x, double[] first) {
    belief.start(x);
    System.arraycopy(first, 0, y, 0, y.length);
  }

  void take(double[] measurement) {
    for (int q = 0; q < u.length; q++) {
      usual.include(q, belief.load(q), forgetting);
    }
    usual.include(u.length, belief.surprise(), forgetting);
    System.arraycopy(y, 0, before, 0, y.length);
    System.arraycopy(measurement, 0, y, 0, y.length);
    belief.correct(y);
  }

  void advance(double[] input) {
    System.arraycopy(input, 0, u, 0, u.length);
    belief.predict(u);
  }

  /** How badly a belief fits this step: by its surprise, and by the loads that it needs. */
  double misfit(Belief any) {
    double sum = any.surprise();
    for (int q = 0; q < u.length; q++) {
      double share = any.load(q) / inputs[q].width();
      sum += FULL_LOAD * share * share;
    }
    return sum;
  }

  boolean isSaturated(int q) {
    return Math.min(u[q] - inputs[q].lowest(), inputs[q].highest() - u[q])
        < AT_LIMIT * inputs[q].width();
  }

  boolean isSaturated() {
    boolean any = false;
    for (int q = 0; q < u.length; q++) {
      any |= isSaturated(q);
    }
    return any;
  }
}
