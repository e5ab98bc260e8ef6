package dev.retc.core;

/**
 * Makes one decision: the exact problem first, then the earlier plan, then the softened problem.
 */
final class Solver {
  private final Specification spec;
  private final Situation situation;
  private final Question question;
  private final Search search;
  private final PlanWriter writer;
  private final Replay replay;
  private final Plan guess;
  private final Plan continued;

  Solver(Specification spec, Phase[] phases, Situation situation) {
    this.spec = spec;
    this.situation = situation;
    question = new Question(spec, situation);
    search = new Search(question, phases);
    writer = new PlanWriter(spec, question, search.incumbent);
    replay = new Replay(spec, situation);
    guess = new Plan(spec.timetable.horizon(), spec.inputs);
    continued = new Plan(spec.timetable.horizon(), spec.inputs);
  }

  void decide(Decision decision) {
    question.pose();
    guess.steps = 0;
    if (situation.earlier != null) {
      replay.guess(guess);
    }
    // With no plan in hand, half of a limit is kept for recovery.
    boolean limited = situation.workLimit < Long.MAX_VALUE;
    boolean reserve = limited && situation.mayRecover && !replay.run(continued);
    double bound = search.run(reserve ? situation.workLimit / 2 : situation.workLimit, guess);
    boolean settled = bound >= search.incumbent.ceiling;
    decision.work = search.work.used();
    writer.write(decision.plan);
    if (decision.plan.steps > 0 && settled) {
      decision.follow(Status.OPTIMAL, 0);
    } else if (fallBack(decision.plan, settled)) {
      double least =
          question.unscaled(question.floor + (settled ? 0 : bound))
              + spec.timetable.bucketCost(question.highestLevel);
      decision.follow(Status.FEASIBLE, Math.max(0, decision.plan.cost - least));
    } else if (situation.mayRecover) {
      recover(decision);
    } else {
      Status cause = settled ? Status.INFEASIBLE : Status.UNKNOWN;
      decision.retreat(cause, situation.held, question.bucket.allows(situation.tokens));
    }
  }

  /** Takes the continued plan if it is feasible and better. Returns whether there is a plan now. */
  private boolean fallBack(Plan plan, boolean settled) {
    // After a settled search the replay can only help within its wider tolerance.
    if ((situation.earlier != null || !settled)
        && replay.run(continued)
        && (plan.steps == 0 || continued.cost < plan.cost)) {
      plan.copyFrom(continued, 0);
    }
    return plan.steps > 0;
  }

  private void recover(Decision decision) {
    question.rows = question.phase.softRows;
    replay.guess(guess);
    guess.activeCount = 0;
    search.run(situation.workLimit - decision.work, guess);
    decision.work += search.work.used();
    writer.write(decision.plan);
    if (decision.plan.steps == 0) {
      replay.improvise(decision.plan);
    }
    if (Vectors.usable(decision.plan.inputs[0], spec.inputs)) {
      decision.follow(Status.RELAXED, Double.POSITIVE_INFINITY);
    } else {
      decision.retreat(Status.UNKNOWN, situation.held, question.bucket.allows(situation.tokens));
    }
  }

  /** Plays the next step of the earlier plan without a search, as the multi-step form does. */
  void play(Decision decision) {
    replay.run(decision.plan);
    decision.work = 0;
  }
}
