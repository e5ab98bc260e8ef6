package dev.retc.internal.design;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.math.Modes;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.PastInputs;
import dev.retc.internal.problem.Plant;
import dev.retc.internal.problem.Problem;
import org.ejml.simple.SimpleMatrix;

/** The discrete plant x⁺ = Ax + Bu + B_d d. */
public record Sampled(SimpleMatrix a, SimpleMatrix b, SimpleMatrix bd) {
  /** With a norm of at most 1/2, the next term is below 1e-21. */
  private static final int TAYLOR_TERMS = 18;

  /** A pole that grows by less counts as on the unit circle, as it does in the controller. */
  static final double LEAST_GROWTH = 1.0001;

  public Sampled(SimpleMatrix a, SimpleMatrix b) {
    this(a, b, new SimpleMatrix(a.getNumRows(), 0));
  }

  /** Returns the problem's model, sampled, with the past inputs that it needs as further states. */
  public static Sampled of(Problem problem) {
    Sampled plant = of(problem.plant(), problem.pastInputs());
    if (!(plant.held().elementMaxAbs() < 1e50) || plant.held().hasUncountable()) {
      throw problem.error(
          Keys.A, "grows by more than 1e50 in one step; check it, or shorten plant.period");
    }
    return plant;
  }

  /**
   * With a dead time of d + f steps, x⁺ = Ax + Γu(k − d) + (B − Γ)u(k − d − 1), where Γ is what the
   * input does in the last 1 − f of a step.
   */
  public static Sampled of(Plant plant, PastInputs past) {
    int n = plant.states();
    int states = n + past.count();
    SimpleMatrix columns =
        new SimpleMatrix(n, 0)
            .concatColumns(
                plant.routes().stream().map(Plant.Route::column).toArray(SimpleMatrix[]::new));
    SimpleMatrix whole = step(plant, columns, 1);
    SimpleMatrix joint =
        new SimpleMatrix(states, states + past.depths().length).combine(0, 0, whole.cols(0, n));
    for (int r = 0; r < columns.getNumCols(); r++) {
      Plant.Route route = plant.routes().get(r);
      int age = (int) route.delaySteps();
      double fraction = route.delaySteps() - age;
      SimpleMatrix late =
          (fraction > 0 ? step(plant, columns, 1 - fraction) : whole).getColumn(n + r);
      add(joint, n + past.position(route.source(), age), late);
      if (fraction > 0) {
        add(joint, n + past.position(route.source(), age + 1), whole.getColumn(n + r).minus(late));
      }
    }
    for (int q = 0; q < past.depths().length; q++) {
      for (int age = 1; age <= past.depths()[q]; age++) {
        joint.set(n + past.position(q, age), n + past.position(q, age - 1), 1);
      }
    }
    return split(joint, plant.inputs());
  }

  private static void add(SimpleMatrix joint, int j, SimpleMatrix column) {
    joint.setColumn(j, joint.getColumn(j).plus(Matrices.padded(column, joint.getNumRows(), 1)));
  }

  /**
   * Samples a continuous plant, without its dead time, exactly under a zero-order hold; takes a
   * discrete one as it is.
   */
  public static Sampled of(Plant plant) {
    return split(step(plant, plant.b().concatColumns(plant.bd()), 1), plant.inputs());
  }

  /** Returns [A_d B_d] for a share of a period: the top rows of exp(T [A B; 0 0]). */
  private static SimpleMatrix step(Plant plant, SimpleMatrix b, double share) {
    SimpleMatrix joint = plant.a().concatColumns(b);
    if (!plant.continuous()) {
      return joint;
    }
    int size = joint.getNumCols();
    return exponential(
            Matrices.padded(joint, size, size).scale(share * plant.period().orElseThrow()))
        .rows(0, plant.states());
  }

  /** Takes [A B B_d] apart. */
  private static Sampled split(SimpleMatrix joint, int inputs) {
    int n = joint.getNumRows();
    SimpleMatrix bd =
        new SimpleMatrix(n, joint.getNumCols() - n - inputs)
            .elementOp((int i, int j, double unused) -> joint.get(i, n + inputs + j));
    return new Sampled(joint.cols(0, n), joint.cols(n, n + inputs), bd);
  }

  /**
   * Scaling and squaring, on E = exp − I. A stiff pole or a small unit forces many squarings, and
   * adding I before them would round the slow modes away.
   */
  private static SimpleMatrix exponential(SimpleMatrix m) {
    int squarings = Math.max(0, Math.getExponent(m.elementMaxAbs() * m.getNumRows()) + 2);
    SimpleMatrix small = m.scale(Math.scalb(1.0, -squarings));
    SimpleMatrix identity = SimpleMatrix.identity(m.getNumRows());
    SimpleMatrix e = small.divide(TAYLOR_TERMS);
    for (int k = TAYLOR_TERMS - 1; k >= 1; k--) {
      e = small.mult(identity.plus(e)).divide(k);
    }
    for (int i = 0; i < squarings; i++) {
      e = e.mult(e).plus(2, e);
    }
    return identity.plus(e);
  }

  public int states() {
    return b.getNumRows();
  }

  public int inputs() {
    return b.getNumCols();
  }

  /** Whether a pole is clearly outside the unit circle. */
  public boolean isUnstable() {
    return polesBeyond(LEAST_GROWTH) > 0;
  }

  /** The number of poles outside a circle of this radius. */
  long polesBeyond(double radius) {
    return Modes.unseen(a, new SimpleMatrix(1, states())).poles().stream()
        .filter(pole -> pole.getMagnitude() > radius)
        .count();
  }

  /** H = [A B; 0 I]: one step of z = (x, w) without a transmission. */
  public SimpleMatrix held() {
    return SimpleMatrix.identity(states() + inputs()).combine(0, 0, a).combine(0, states(), b);
  }

  /** Returns the state after z = (x, u), both in the user's units. */
  public double[] next(double[] z, OperatingPoint point) {
    return Matrices.plus(point.x(), Matrices.apply(held(), Matrices.minus(z, point.z())));
  }

  /** The plant as seen every {@code steps} steps, with the input held in between. */
  Sampled over(int steps) {
    return split(Matrices.power(held(), steps).rows(0, states()), inputs());
  }
}
