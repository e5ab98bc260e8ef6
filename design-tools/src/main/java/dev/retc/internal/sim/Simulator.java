package dev.retc.internal.sim;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.problem.Matrices;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.Arrays;
import java.util.function.Consumer;
import org.ejml.simple.SimpleMatrix;

/** Runs a controller in closed loop with a problem's plant. */
public final class Simulator {
  private static final double DIVERGED = 1e100;

  private Simulator() {}

  public static Tally run(Problem problem, Policy policy, long steps) {
    return run(problem, policy, steps, step -> {});
  }

  public static Tally run(Problem problem, Policy policy, long steps, Consumer<Step> trace) {
    SimpleMatrix held = Sampled.of(problem.plant()).held();
    SimpleMatrix weight = problem.cost().weight();
    Tally tally = new Tally(problem);
    Step step = new Step(problem.states(), problem.inputs());
    step.tokens = problem.initial().tokens();
    double[] z = problem.initial().z();
    for (step.k = 0; step.k < steps; step.k++) {
      if (!Arrays.stream(z).allMatch(entry -> Math.abs(entry) <= DIVERGED)) {
        tally.markDiverged();
        break;
      }
      System.arraycopy(z, 0, step.x, 0, step.x.length);
      System.arraycopy(z, step.x.length, step.u, 0, step.u.length);
      policy.decide(step);
      z = new State(step.k, step.tokens, step.x, step.u).z();
      step.stageCost = Matrices.form(weight, z);
      tally.accept(step);
      trace.accept(step);
      step.tokens = problem.bucket().next(step.tokens, step.transmit);
      z = Matrices.apply(held, z);
    }
    return tally;
  }
}
