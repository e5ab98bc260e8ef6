package dev.retc.core;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Gives a spare controller every kind of decision until it gets no faster. The JIT compiles only
 * the branches that it has seen, and the rare ones are taken at the edge of feasibility, so most
 * states are drawn from there. It leaves no garbage as it goes, since a real-time JVM may never
 * collect any.
 */
final class WarmUp {
  private static final long MOST_NANOS = 8_000_000_000L;

  /** The JIT is done after this long with no gain. One method can take it nearly as long. */
  private static final long QUIET_NANOS = 500_000_000;

  private static final double GAIN = 0.93;

  /** No decision need go on for longer to show its paths. */
  private static final long MOST_WORK = 40_000;

  private static final int BISECTIONS = 12;
  private static final int LOOP_STEPS = 24;
  private static final int YARDSTICK_STATES = 6;

  /** A state to decide in, as a deviation from the target. */
  private static final class Trial {
    final double[] z;
    long k;
    long level;

    Trial(int size) {
      z = new double[size];
    }
  }

  private final Specification spec;
  private final Controller controller;
  private final SplittableRandom random = new SplittableRandom(0);

  /** The usual size of each entry of z, and the point that it counts from. */
  private final double[] sizes;

  private final double[] target;

  private final Recovery[] recoveries = Recovery.values();
  private final double[] x;
  private final double[] held;
  private final double[] y;
  private final double[] d;

  WarmUp(Specification spec, Controller spare) {
    this.spec = spec;
    controller = spare;
    x = new double[spec.states];
    held = new double[spec.inputs];
    y = new double[spec.outputs];
    d = new double[spec.disturbances.count];
    sizes = IntStream.range(0, spec.size).mapToDouble(this::size).toArray();
    target =
        IntStream.range(0, spec.size)
            .mapToDouble(
                i -> i < spec.states ? spare.targetState(i) : spare.targetInput(i - spec.states))
            .toArray();
  }

  /** An axis's extent in the terminal set, or where that is open, the size that costs 1. */
  private double size(int i) {
    double[] axis = new double[spec.terminals.endLength];
    axis[i] = 1;
    double gauge = spec.terminals.aroundOrigin.get(0).gauge(axis, 1);
    double weight = spec.terminals.costs.get(0).row(i)[i] + spec.stageWeight.row(i)[i];
    return gauge > 0 ? 1 / gauge : weight > 0 ? 1 / Math.sqrt(weight) : 1;
  }

  void run() {
    long start = System.nanoTime();
    long gainedAt = start;
    // The first trials stay, and the last is drawn anew in each round.
    Trial[] trials = new Trial[YARDSTICK_STATES + 1];
    Arrays.setAll(trials, unused -> new Trial(spec.size));
    int drawn = 0;
    double[] fastest = new double[YARDSTICK_STATES];
    Arrays.fill(fastest, Double.POSITIVE_INFINITY);
    double sumAtGain = Double.POSITIVE_INFINITY;
    for (long now = start;
        now - start < MOST_NANOS && now - gainedAt < QUIET_NANOS;
        now = System.nanoTime()) {
      drawSlowestOnARay(trials[drawn]);
      closeTheLoop(trials[drawn]);
      drawn = Math.min(YARDSTICK_STATES, drawn + 1);
      int i = random.nextInt(drawn);
      limit(false);
      long before = System.nanoTime();
      decide(trials[i], 1, true);
      fastest[i] = Math.min(fastest[i], (double) (System.nanoTime() - before));
      // The sum, since by chance alone some easy state would keep setting records.
      double sum = 0;
      for (double nanos : fastest) {
        sum += nanos;
      }
      if (sum <= GAIN * sumAtGain) {
        sumAtGain = sum;
        gainedAt = before;
      }
    }
  }

  /** Bisects a random ray to the edge of feasibility. */
  private void drawSlowestOnARay(Trial ray) {
    controller.reset();
    long size = spec.timetable.bucket().size();
    boolean widest = random.nextBoolean();
    ray.k = widest ? 0 : random.nextInt(spec.timetable.phases());
    ray.level = widest ? size : random.nextLong(size + 1);
    for (int i = 0; i < sizes.length; i++) {
      ray.z[i] = sizes[i] * random.nextDouble(-1, 1);
    }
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
    Vectors.scale(ray.z, slowest, ray.z.length);
  }

  /** Sets limits that cut a search short at any point, or else wide ones. */
  private void limit(boolean tight) {
    controller.setWorkLimit(
        tight && random.nextBoolean() ? random.nextLong(1L << random.nextInt(13)) : MOST_WORK);
    controller.setTimeLimit(tight ? random.nextLong(1L << random.nextInt(22)) : Long.MAX_VALUE);
  }

  private Decision decide(Trial trial, double scale, boolean recover) {
    place(trial, scale);
    return recover
        ? controller.solveOrRecover(trial.k, trial.level, x, held)
        : controller.solve(trial.k, trial.level, x, held);
  }

  /** Sets x and the held input. */
  private void place(Trial trial, double scale) {
    for (int i = 0; i < x.length; i++) {
      x[i] = target[i] + scale * trial.z[i];
    }
    for (int q = 0; q < held.length; q++) {
      held[q] = target[x.length + q] + scale * trial.z[x.length + q];
    }
  }

  /** Runs from near a slow state, with moves, pushes and lost samples. */
  private void closeTheLoop(Trial trial) {
    double scale =
        random.nextBoolean() ? random.nextDouble(1.2) : Math.pow(10, -random.nextInt(60));
    place(trial, 0);
    controller.reset(trial.k, trial.level, held);
    controller.setDelay(random.nextInt(4));
    controller.setRecovery(recoveries[random.nextInt(recoveries.length)]);
    controller.setKeepAlive(random.nextInt(3 * spec.timetable.horizon()));
    // A loop's first decision knows no limit, so it is given an easy state.
    controller.prepare(outputs());
    for (int k = 0; k < LOOP_STEPS; k++) {
      limit(random.nextInt(4) == 0);
      int event = k == 0 ? 0 : random.nextInt(16);
      place(trial, event == 1 || event == 7 ? scale * random.nextDouble(-3, 3) : scale);
      switch (event) {
        case 0 -> controller.setEstimate(x);
        case 1 -> controller.setSetpoint(outputs());
        case 2 -> controller.skip(outputs());
        case 3 -> controller.skipUnmeasured();
        case 4 -> controller.step(outputs());
        case 5 -> controller.setDisturbance(disturbances());
        case 6 -> controller.previewDisturbance(stepsAhead(), disturbances());
        case 7 -> controller.previewSetpoint(stepsAhead(), outputs());
        default -> controller.setTokens(controller.tokens());
      }
      for (int i = 0; i < x.length; i++) {
        x[i] = controller.estimate(i);
      }
      Decision decision =
          random.nextInt(3) == 0 ? controller.step(outputs()) : controller.stepUnmeasured();
      for (int q = 0; q < held.length; q++) {
        held[q] = decision.input(q);
      }
      controller.setHeldInput(held);
    }
    controller.setKeepAlive(spec.keepAlive);
  }

  private int stepsAhead() {
    return random.nextInt(controller.previewSteps() + 1);
  }

  /** Disturbances that move the steady state by up to a few times its usual size. */
  private double[] disturbances() {
    for (int j = 0; j < d.length; j++) {
      double effect = Double.MIN_NORMAL;
      for (int i = 0; i < sizes.length; i++) {
        effect = Math.max(effect, Math.abs(spec.disturbances.steady.row(i)[j]) / sizes[i]);
      }
      d[j] = spec.disturbances.origin[j] + random.nextDouble(-3, 3) / effect;
    }
    return d;
  }

  /** The outputs at x, which is used up. */
  private double[] outputs() {
    Vectors.add(x, -1, spec.origin.z, x.length);
    spec.outputMap.apply(x, y);
    Vectors.add(y, 1, spec.origin.outputs, y.length);
    return y;
  }
}
