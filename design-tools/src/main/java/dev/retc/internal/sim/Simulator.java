package dev.retc.internal.sim;

import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Runs a controller in closed loop with a problem's plant and scenario. */
public final class Simulator {
  private static final double DIVERGED = 1e100;

  private Simulator() {}

  public static Tally run(Problem problem, Policy policy, long steps) {
    return run(problem, policy, steps, step -> {});
  }

  public static Tally run(Problem problem, Policy policy, long steps, Consumer<Step> trace) {
    return runWhile(problem, policy, steps, trace, soFar -> true);
  }

  /** Ends early once the totals so far fail {@code goOn}. */
  public static Tally runWhile(
      Problem problem, Policy policy, long steps, Consumer<Step> trace, Predicate<Tally> goOn) {
    int m = problem.inputs();
    int delay = problem.scenario().delay();
    World world = new World(problem);
    Tracking tracking = new Tracking(problem, policy.compiled(), problem.initial().w(), delay);
    Pipeline sent = new Pipeline(delay, m);
    Pipeline arriving = new Pipeline(delay, m);
    Quantiser quantiser =
        new Quantiser(problem, problem.scenario().inputResolution(), new double[m]);
    Tally tally = new Tally(problem, problem.initial().w());
    Step step = new Step(problem);
    step.tokens = problem.initial().tokens();
    double[] held = problem.initial().w().clone();
    double[] update = new double[m];
    double[] latest = new double[m];
    double[] believed = held.clone();
    double[] commanded = new double[m];
    List<Hardware.Output> wired = problem.hardware().outputs();
    double[] measurement = new double[problem.outputs()];
    for (step.k = 0; step.k < steps && goOn.test(tally); step.k++) {
      if (!isBounded(world.x) || !isBounded(held)) {
        tally.markDiverged();
        break;
      }
      System.arraycopy(world.x, 0, step.x, 0, step.x.length);
      System.arraycopy(held, 0, step.u, 0, m);
      world.output(step.y);
      world.measure(measurement);
      tracking.reach(step.k);
      if (world.losesSample()) {
        sent.apply(delay > 0 ? step.k : step.k - 1, believed);
        tracking.controller.setHeldInput(believed);
        tracking.controller.skipUnmeasured();
        step.skip();
      } else {
        System.arraycopy(held, 0, believed, 0, m);
        tracking.controller.setHeldInput(held);
        policy.rule().decide(tracking.controller, measurement, step, update);
      }
      if (step.transmit) {
        System.arraycopy(held, 0, latest, 0, m);
        sent.applyAllAfter(step.k, latest);
        quantiser.round(update, latest);
        sent.put(step.k + delay, update);
      }
      if (step.transmit && !world.losesUpdate()) {
        arriving.put(step.k + delay, update);
      }
      arriving.apply(step.k, step.u);
      System.arraycopy(step.u, 0, held, 0, m);
      arriving.apply(step.k + 1, held);
      tracking.complete(step);
      tally.accept(step);
      trace.accept(step);
      step.tokens = problem.bucket().next(step.tokens, step.transmit);
      for (int q = 0; q < m; q++) {
        commanded[q] = wired.isEmpty() ? step.u[q] : wired.get(q).compensated(step.u[q]);
      }
      world.advance(commanded);
    }
    return tally;
  }

  private static boolean isBounded(double[] v) {
    for (double entry : v) {
      if (!(Math.abs(entry) <= DIVERGED)) {
        return false;
      }
    }
    return true;
  }
}
