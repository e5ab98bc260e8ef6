package dev.retc.core.internal.loop;

import dev.retc.core.Status;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.search.InitialCondition;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.search.Search;
import dev.retc.core.internal.tables.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Makes one decision: the exact problem first, then the shifted plan, then the softened problem.
 */
final class Solver {
  private final Specification spec;
  private final InitialCondition initial;
  private final Outcome outcome;
  private final Search search;
  private final PlanWriter writer;
  private final ShiftedPlan shifter;
  private final Schedule guess;
  private final Plan shifted;

  /** Each decision is made for {@code initial} as it then is, and written to {@code outcome}. */
  Solver(Specification spec, Phase[] phases, InitialCondition initial, Outcome outcome) {
    this.spec = spec;
    this.initial = initial;
    this.outcome = outcome;
    search = new Search(spec, phases, initial);
    writer = new PlanWriter(spec, initial);
    shifter = new ShiftedPlan(spec, initial);
    guess = new Schedule(phases[0]);
    shifted = new Plan(phases[0]);
  }

  void decide(@Nullable Plan earlier, long workLimit, boolean mayRecover) {
    guess.reset(0);
    if (earlier != null) {
      shifter.guess(earlier, guess);
    }
    // With no plan in hand, half of a limit is kept for recovery.
    boolean reserve = workLimit < Long.MAX_VALUE && mayRecover && !shifter.write(earlier, shifted);
    Plan plan = outcome.plan;
    writer.write(
        search.run(initial.phase().rows, reserve ? workLimit / 2 : workLimit, guess), plan);
    if (plan.steps() > 0 && search.isSettled()) {
      outcome.follow(Status.OPTIMAL, 0, search.work());
    } else if (fallBack(earlier)) {
      outcome.follow(
          Status.FEASIBLE, Math.max(0, plan.cost() - search.lowerBound()), search.work());
    } else if (mayRecover) {
      recover(earlier, workLimit);
    } else {
      retreat(search.isSettled() ? Status.INFEASIBLE : Status.UNKNOWN, search.work());
    }
  }

  /** Takes the shifted plan if it is feasible and better. Returns whether there is a plan now. */
  private boolean fallBack(@Nullable Plan earlier) {
    // After a settled search it can only help within its wider tolerance.
    if ((earlier != null || !search.isSettled())
        && shifter.write(earlier, shifted)
        && shifted.cost() < outcome.plan.cost()) {
      outcome.plan.copyFrom(shifted, 0);
    }
    return outcome.plan.steps() > 0;
  }

  private void recover(@Nullable Plan earlier, long workLimit) {
    long spent = search.work();
    Plan plan = outcome.plan;
    // The soft rows are numbered differently, so no hint carries over in either direction.
    shifter.guess(earlier, guess);
    guess.forgetActive();
    writer.write(search.run(initial.phase().softRows, workLimit - spent, guess), plan);
    plan.schedule.forgetActive();
    if (plan.steps() == 0) {
      shifter.improvise(earlier, plan);
    }
    if (Vectors.usable(plan.inputs[0], spec.inputs)) {
      outcome.follow(Status.RELAXED, Double.POSITIVE_INFINITY, spent + search.work());
    } else {
      retreat(Status.UNKNOWN, spent + search.work());
    }
  }

  private void retreat(Status cause, long work) {
    outcome.retreat(cause, initial.held, spec.timetable.bucket().allows(initial.tokens()), work);
  }

  /** Plays the next step of the earlier plan without a search, as the multi-step form does. */
  void play(Plan earlier, Status status, double gap) {
    shifter.write(earlier, outcome.plan);
    outcome.follow(status, gap, 0);
  }
}
