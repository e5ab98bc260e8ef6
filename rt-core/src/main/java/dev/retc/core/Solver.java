package dev.retc.core;

import org.jspecify.annotations.Nullable;

/**
 * Makes one decision: scales the state, runs the {@link Search} and turns its result into a plan.
 */
final class Solver {
  /**
   * A smaller state is scaled up to this size by a power of two, which is exact. The constraints
   * are as irrelevant there as before, and its squares are far from the subnormal numbers.
   */
  private static final int SMALLEST_EXPONENT = -150;

  /** After scaling, a smaller entry is taken as 0. */
  private static final double NEGLIGIBLE = 0x1p-300;

  /** A scaled σ above this already outweighs every cost of the plant. */
  private static final double LARGEST_REWARD = 1e100;

  /** An update that differs less from the held input, relative to its terms, is not sent. */
  private static final double SAME_INPUT = 1e-11;

  private final Specification spec;
  private final Phase[] phases;
  private final Question question;
  private final Search search;
  private final Replay replay;
  private final Plan continued;
  private final Plan nothing;
  private final double[] z;
  private final double[] scaled;
  private final double[] held;

  Solver(Specification spec, Phase[] phases) {
    this.spec = spec;
    this.phases = phases;
    question = new Question(spec, phases[0]);
    search = new Search(question, phases);
    replay = new Replay(spec);
    continued = new Plan(spec.timetable.horizon(), spec.inputs);
    nothing = new Plan(0, spec.inputs);
    z = new double[spec.size()];
    scaled = question.z;
    held = new double[spec.inputs];
  }

  /** Sets the state that the next decision starts from. */
  void startFrom(double[] x, double[] w) {
    System.arraycopy(x, 0, z, 0, spec.states);
    System.arraycopy(w, 0, z, spec.states, spec.inputs);
    System.arraycopy(w, 0, held, 0, spec.inputs);
  }

  /** Decides in the given phase, starting from what is left of the last plan if there was one. */
  void decide(
      int phaseIndex, long tokens, @Nullable Plan earlier, long workLimit, Decision decision) {
    Phase phase = phases[phaseIndex];
    int shift = scaleUp();
    double reward = Math.scalb(spec.timetable.bucketWeight(), 2 * shift);
    question.pose(phase, tokens, Math.min(LARGEST_REWARD, reward));
    continued.steps = 0;
    if (earlier != null) {
      replay.guess(phase, earlier, continued);
    }
    double bound = search.run(workLimit, continued);
    boolean settled = bound >= search.incumbent.ceiling;
    decision.work = search.work.used();

    Plan plan = decision.plan;
    plan.steps = 0;
    if (search.incumbent.best.steps > 0) {
      writePlan(phase, shift, tokens, plan);
    }
    if (plan.steps > 0 && settled) {
      decision.follow(Status.OPTIMAL, 0);
      return;
    }
    // After a settled search the replay can only help within its wider tolerance.
    if ((earlier != null || !settled)
        && replay.run(phase, earlier == null ? nothing : earlier, z, tokens, continued)
        && (plan.steps == 0 || continued.cost < plan.cost)) {
      plan.copyFrom(continued, 0);
    }
    if (plan.steps > 0) {
      double least =
          Math.scalb(question.floor + (settled ? 0 : bound), -2 * shift)
              + spec.timetable.bucketCost(question.highestLevel);
      decision.follow(Status.FEASIBLE, Math.max(0, plan.cost - least));
    } else {
      Status cause = settled ? Status.INFEASIBLE : Status.UNKNOWN;
      decision.retreat(cause, held, question.bucket.allows(tokens));
    }
  }

  /** Plays the next step of an earlier plan without a search, as the multi-step form does. */
  void play(int phaseIndex, long tokens, Plan earlier, Decision decision) {
    replay.run(phases[phaseIndex], earlier, z, tokens, decision.plan);
    decision.work = 0;
  }

  /** Writes {@link #scaled} = 2^shift · z and returns the shift. */
  private int scaleUp() {
    double largest = 0;
    for (double entry : z) {
      largest = Math.abs(entry) > largest ? Math.abs(entry) : largest;
    }
    int shift = Math.max(0, SMALLEST_EXPONENT - Math.getExponent(largest));
    double factor = Math.scalb(1.0, shift);
    for (int i = 0; i < z.length; i++) {
      double entry = factor * z[i];
      scaled[i] = Math.abs(entry) < NEGLIGIBLE ? 0 : entry;
    }
    return shift;
  }

  private void writePlan(Phase phase, int shift, long tokens, Plan plan) {
    Prediction prediction = phase.prediction;
    plan.steps = phase.steps;
    plan.activeCount = search.incumbent.best.activeCount;
    System.arraycopy(search.incumbent.best.active, 0, plan.active, 0, plan.activeCount);
    double cost = question.floor + search.incumbent.best.cost;
    double reach = Math.sqrt(Math.max(0, cost));
    double factor = Math.scalb(1.0, -shift);
    double[] before = held;
    for (int t = 0; t < phase.steps; t++) {
      double[] input = plan.inputs[t];
      boolean differs = false;
      if (search.incumbent.best.sends[t]) {
        for (int q = 0; q < spec.inputs; q++) {
          int row = t * spec.inputs + q;
          input[q] =
              factor
                  * (Vectors.dot(prediction.inputOfStart.row(row), scaled, z.length)
                      + Vectors.dot(
                          prediction.inputOfMoves.row(row), search.incumbent.bestMoves, row + 1));
        }
        spec.inputSet.clamp(input);
        for (int q = 0; q < spec.inputs; q++) {
          int row = t * spec.inputs + q;
          double terms =
              Math.abs(before[q]) + factor * reach * prediction.inputOfMoves.row(row)[row];
          differs |= Math.abs(input[q] - before[q]) > SAME_INPUT * terms;
        }
      }
      plan.sends[t] = differs;
      for (int q = 0; q < spec.inputs && !differs; q++) {
        input[q] = before[q];
      }
      before = input;
    }
    long level = plan.finalLevel(spec.timetable.bucket(), tokens);
    plan.cost = factor * (factor * cost) + spec.timetable.bucketCost(level);
  }
}
