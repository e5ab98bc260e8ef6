package dev.retc.internal.design;

import dev.retc.internal.math.Matrices;
import dev.retc.internal.math.Modes;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.PastInputs;
import dev.retc.internal.problem.Problem;
import org.ejml.simple.SimpleMatrix;

/** The discrete plant x⁺ = Ax + Bu. */
public record Sampled(SimpleMatrix a, SimpleMatrix b) {
  /** With a norm of at most 1/2, the next term is below 1e-21. */
  private static final int TAYLOR_TERMS = 18;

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
  public static Sampled of(Problem.Plant plant, PastInputs past) {
    Sampled own = of(plant);
    int n = own.states();
    int states = n + past.count();
    SimpleMatrix joint = new SimpleMatrix(states, states + own.inputs()).combine(0, 0, own.a);
    for (int q = 0; q < own.inputs(); q++) {
      int whole = (int) past.delaySteps()[q];
      double fraction = past.delaySteps()[q] - whole;
      SimpleMatrix late =
          (fraction > 0 ? of(plant.withPeriod((1 - fraction) * plant.period().orElseThrow())) : own)
              .b.getColumn(q);
      joint.insertIntoThis(0, n + past.position(q, whole), late);
      if (fraction > 0) {
        joint.insertIntoThis(0, n + past.position(q, whole + 1), own.b.getColumn(q).minus(late));
      }
      for (int age = 1; age <= past.depths()[q]; age++) {
        joint.set(n + past.position(q, age), n + past.position(q, age - 1), 1);
      }
    }
    return topRows(joint, states);
  }

  /**
   * Samples a continuous plant, without its dead time, exactly under a zero-order hold; takes a
   * discrete one as it is.
   */
  public static Sampled of(Problem.Plant plant) {
    if (!plant.continuous()) {
      return new Sampled(plant.a(), plant.b());
    }
    // exp(T [A B; 0 0]) = [A_d B_d; 0 I]
    int n = plant.b().getNumRows();
    int size = n + plant.b().getNumCols();
    SimpleMatrix joint =
        new SimpleMatrix(size, size).combine(0, 0, plant.a()).combine(0, n, plant.b());
    return topRows(exponential(joint.scale(plant.period().orElseThrow())), n);
  }

  private static Sampled topRows(SimpleMatrix joint, int n) {
    return new Sampled(
        joint.extractMatrix(0, n, 0, n), joint.extractMatrix(0, n, n, joint.getNumCols()));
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

  /** Whether a pole is clearly outside the unit circle, by the controller's measure. */
  public boolean isUnstable() {
    return polesBeyond(1.0001) > 0;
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
    SimpleMatrix held = held();
    SimpleMatrix power = held;
    for (int i = 1; i < steps; i++) {
      power = held.mult(power);
    }
    return topRows(power, states());
  }
}
