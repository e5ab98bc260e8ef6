package dev.retc.core;

import dev.retc.core.internal.model.Specification;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Gives a spare controller every kind of decision until it gets no faster. The JIT compiles only
 * the branches that it has seen, and the rare ones are taken at the edge of feasibility, so most
 * states are drawn from there.
 */
final class WarmUp {
  private static final long LEAST_NANOS = 700_000_000;
  private static final long MOST_NANOS = 8_000_000_000L;

  /** The JIT is taken to be done once the yardstick has gained nothing for this long. */
  private static final long QUIET_NANOS = 400_000_000;

  private static final double GAIN = 0.93;

  /** No decision need go on for longer to show its paths. */
  private static final long MOST_WORK = 40_000;

  private static final int BISECTIONS = 12;
  private static final int LOOP_STEPS = 24;
  private static final int YARDSTICK_STATES = 6;

  /** A state to decide in, as a deviation from the target. */
  private record Trial(long k, long level, double[] z) {}

  private final Specification spec;
  private final Controller controller;
  private final SplittableRandom random = new SplittableRandom(0);

  /** The usual size of each entry of z, and the point that it counts from. */
  private final double[] sizes;

  private final double[] target;

  WarmUp(Specification spec, Controller spare) {
    this.spec = spec;
    controller = spare;
    sizes = IntStream.range(0, spec.size).mapToDouble(this::size).toArray();
    target =
        IntStream.range(0, spec.size)
            .mapToDouble(
                i -> i < spec.states ? spare.targetState(i) : spare.targetInput(i - spec.states))
            .toArray();
  }

  /** An axis's extent in the terminal set, or where that is open, the size that costs 1. */
  private double size(int i) {
    double[] axis = new double[spec.size];
    axis[i] = 1;
    double gauge = spec.terminalSets.get(0).gauge(axis);
    double weight = spec.terminalCosts.get(0).row(i)[i] + spec.stageWeight.row(i)[i];
    return gauge > 0 ? 1 / gauge : weight > 0 ? 1 / Math.sqrt(weight) : 1;
  }

  void run() {
    long start = System.nanoTime();
    long gainedAt = start;
    List<Trial> yardstick = new ArrayList<>();
    long[] fastest = new long[YARDSTICK_STATES];
    Arrays.fill(fastest, Long.MAX_VALUE);
    for (long now = start;
        now - start < MOST_NANOS && (now - start < LEAST_NANOS || now - gainedAt < QUIET_NANOS);
        now = System.nanoTime()) {
      Trial slow = slowestOnARay();
      closeTheLoop(slow);
      if (yardstick.size() < YARDSTICK_STATES) {
        yardstick.add(slow);
      }
      int i = random.nextInt(yardstick.size());
      limit(false);
      long before = System.nanoTime();
      decide(yardstick.get(i), 1, true);
      long nanos = System.nanoTime() - before;
      if (nanos < GAIN * (double) fastest[i]) {
        fastest[i] = nanos;
        gainedAt = before;
      }
    }
  }

  /** Bisects a random ray to the edge of feasibility. */
  private Trial slowestOnARay() {
    controller.reset();
    long size = spec.timetable.bucket().size();
    boolean widest = random.nextBoolean();
    Trial ray =
        new Trial(
            widest ? 0 : random.nextInt(spec.timetable.phases()),
            widest ? size : random.nextLong(size + 1),
            Arrays.stream(sizes).map(extent -> extent * random.nextDouble(-1, 1)).toArray());
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double slowest = 1;
    long most = -1;
    for (int i = 0; i < BISECTIONS; i++) {
      double scale = Double.isInfinite(high) ? Math.max(0.1, 4 * low) : (low + high) / 2;
      limit(random.nextInt(8) == 0);
      Decision decision = decide(ray, scale, random.nextInt(6) == 0);
      if (decision.status() == Status.INFEASIBLE || decision.status() == Status.RELAXED) {
        high = scale;
      } else {
        low = scale;
      }
      slowest = decision.work() > most ? scale : slowest;
      most = Math.max(most, decision.work());
    }
    double scale = slowest;
    return new Trial(ray.k, ray.level, Arrays.stream(ray.z).map(entry -> scale * entry).toArray());
  }

  /** Sets limits that cut a search short at any point, or else wide ones. */
  private void limit(boolean tight) {
    controller.setWorkLimit(
        tight && random.nextBoolean() ? random.nextLong(1L << random.nextInt(13)) : MOST_WORK);
    controller.setTimeLimit(tight ? random.nextLong(1L << random.nextInt(22)) : Long.MAX_VALUE);
  }

  private Decision decide(Trial trial, double scale, boolean recover) {
    double[] x = part(trial, scale, 0, spec.states);
    double[] held = part(trial, scale, spec.states, spec.size);
    return recover
        ? controller.solveOrRecover(trial.k, trial.level, x, held)
        : controller.solve(trial.k, trial.level, x, held);
  }

  private double[] part(Trial trial, double scale, int from, int to) {
    double[] part = new double[to - from];
    Arrays.setAll(part, i -> target[from + i] + scale * trial.z[from + i]);
    return part;
  }

  /** Runs from near a slow state, with moves, pushes and lost samples. */
  private void closeTheLoop(Trial trial) {
    double scale =
        random.nextBoolean() ? random.nextDouble(1.2) : Math.pow(10, -random.nextInt(60));
    controller.reset(
        trial.k, trial.level, part(trial, Math.min(scale, 0.3), spec.states, spec.size));
    controller.setDelayed(random.nextBoolean());
    controller.setRecovery(Recovery.values()[random.nextInt(Recovery.values().length)]);
    controller.setKeepAlive(random.nextInt(3 * spec.timetable.horizon()));
    // A loop's first decision knows no limit, so it is given an easy state.
    controller.prepare(outputs(trial, 0));
    double[] held = new double[spec.inputs];
    for (int k = 0; k < LOOP_STEPS; k++) {
      limit(random.nextInt(4) == 0);
      switch (k == 0 ? 0 : random.nextInt(16)) {
        case 0 -> controller.setEstimate(part(trial, scale, 0, spec.states));
        case 1 -> controller.setSetpoint(outputs(trial, scale * random.nextDouble(-3, 3)));
        case 2 -> controller.skip(outputs(trial, scale));
        case 3 -> controller.skipUnmeasured();
        case 4 -> controller.step(outputs(trial, scale));
        default -> controller.setTokens(controller.tokens());
      }
      Decision decision =
          random.nextInt(3) == 0
              ? controller.step(estimatedOutputs())
              : controller.stepUnmeasured();
      Arrays.setAll(held, decision::input);
      controller.setHeldInput(held);
    }
    controller.setKeepAlive(spec.keepAlive);
  }

  private double[] outputs(Trial trial, double scale) {
    return outputsAt(part(trial, scale, 0, spec.states));
  }

  private double[] estimatedOutputs() {
    return outputsAt(IntStream.range(0, spec.states).mapToDouble(controller::estimate).toArray());
  }

  private double[] outputsAt(double[] x) {
    double[] y = new double[spec.outputs];
    Arrays.setAll(x, i -> x[i] - spec.origin.z[i]);
    spec.outputMap.apply(x, y);
    Arrays.setAll(y, i -> y[i] + spec.origin.outputs[i]);
    return y;
  }
}
