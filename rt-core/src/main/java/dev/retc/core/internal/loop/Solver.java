package dev.retc.core.internal.loop;

import dev.retc.core.Status;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.search.InitialCondition;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.search.Search;
import dev.retc.core.internal.search.Solution;
import dev.retc.core.internal.tables.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Makes one decision. It takes the first of these that gives a plan: the exact problem, the shifted
 * plan, the exact problem around another steady state, and the softened problem.
 */
final class Solver {
  /** Any steady state with a plan will do, so that search need not find the very best. */
  private static final double FREE_TARGET_GAP = 0.05;

  private final Specification spec;
  private final InitialCondition initial;
  private final Governor governor;
  private final Outcome outcome;
  private final Budget budget;
  private final Search search;
  private final PlanWriter writer;
  private final ShiftedPlan shifter;
  private final Relaxation relaxation;
  private final Schedule guess;
  private final Plan shifted;

  /** A plan to another steady state. */
  private final Plan detour;

  private final double[] firstTheta;
  private final double[] further;
  private final double[] theta;

  /** Each decision is made for {@code initial} as it then is, and written to {@code outcome}. */
  Solver(
      Specification spec,
      Phase[] phases,
      InitialCondition initial,
      Governor governor,
      Budget budget,
      Outcome outcome) {
    this.budget = budget;
    this.spec = spec;
    this.initial = initial;
    this.governor = governor;
    this.outcome = outcome;
    search = new Search(spec, phases, initial, budget.deadline);
    writer = new PlanWriter(spec, initial);
    shifter = new ShiftedPlan(spec, initial);
    relaxation = new Relaxation(phases[0], search, writer, budget);
    guess = new Schedule(phases[0]);
    shifted = new Plan(spec, phases[0]);
    detour = new Plan(spec, phases[0]);
    firstTheta = new double[spec.inputs];
    further = new double[spec.inputs];
    theta = new double[spec.inputs];
  }

  /**
   * Decides within the budget, and may move the governor if {@code mayDetour}. Returns whether it
   * did.
   */
  boolean decide(@Nullable Plan earlier, boolean mayDetour, boolean mayRecover) {
    // With no plan in hand, half of a limit is kept for what may follow.
    boolean reserve =
        budget.isLimited() && (mayDetour || mayRecover) && !shifter.write(earlier, shifted);
    if (solveExactly(earlier, reserve ? budget.grantHalf() : budget.grantRest())) {
      return false;
    }
    Status cause = search.isSettled() ? Status.INFEASIBLE : Status.UNKNOWN;
    if (mayDetour && spec.tracks && takeDetour(earlier, mayRecover)) {
      return true;
    }
    if (mayRecover) {
      recover(earlier);
    } else {
      retreat(cause);
    }
    return false;
  }

  private boolean solveExactly(@Nullable Plan earlier, long units) {
    guess.reset(0);
    if (earlier != null) {
      shifter.guess(earlier, guess);
    }
    Plan plan = outcome.plan;
    writer.write(search.exact(units, guess), plan);
    budget.charge(search);
    if (plan.steps() > 0 && search.isSettled()) {
      follow(Status.OPTIMAL, 0);
      return true;
    }
    // After a settled search the shifted plan can only help within its wider tolerance.
    if ((earlier != null || !search.isSettled())
        && shifter.write(earlier, shifted)
        && shifted.cost() < plan.cost()) {
      plan.copyFrom(shifted, 0);
    }
    if (plan.steps() > 0) {
      follow(Status.FEASIBLE, Math.max(0, plan.cost() - search.lowerBound()));
    }
    return plan.steps() > 0;
  }

  /** Looks for a plan to any steady state, and solves the exact problem there. */
  private boolean takeDetour(@Nullable Plan earlier, boolean mayRecover) {
    System.arraycopy(governor.theta, 0, firstTheta, 0, firstTheta.length);
    if (earlier == null) {
      // Counted from a far target, the state would have too few digits left.
      governor.moveNear(initial.state);
      initial.recentre();
    }
    // A plant that comes to no harm anywhere is not sent far out of its way for a terminal set.
    if (findDetour(earlier, mayRecover ? budget.grantHalf() : budget.grantRest())
        && !(mayRecover && spec.alwaysStarts && governor.isOutOfTheWay(initial.state))) {
      // The detour may start beyond a bound, which then no plan can mend.
      if (shifter.write(detour, shifted) && solveExactly(detour, budget.grantRest())) {
        return true;
      }
      if (mayRecover) {
        outcome.plan.copyFrom(detour, 0);
        follow(Status.RELAXED, Double.POSITIVE_INFINITY);
        return true;
      }
    }
    governor.moveTo(firstTheta);
    initial.recentre();
    return false;
  }

  private boolean findDetour(@Nullable Plan earlier, long units) {
    guessWithoutHints(earlier);
    Solution solution = search.withFreeTarget(FREE_TARGET_GAP, units, guess);
    budget.charge(search);
    if (!solution.exists()) {
      return false;
    }
    writer.write(solution, detour);
    detour.schedule.forgetActive();
    detour.anchor(initial, governor.theta);
    for (int q = 0; q < further.length; q++) {
      further[q] = solution.further(q);
    }
    initial.phase().freeTarget.toTheta.apply(further, theta);
    Vectors.add(theta, 1, governor.theta, theta.length);
    governor.advance(detour, theta);
    initial.recentre();
    return true;
  }

  private void recover(@Nullable Plan earlier) {
    Plan plan = outcome.plan;
    guessWithoutHints(earlier);
    if (!relaxation.solve(guess, plan)) {
      shifter.improvise(earlier, plan);
    }
    plan.schedule.forgetActive();
    if (Vectors.usable(plan.inputs[0], spec.inputs)) {
      follow(Status.RELAXED, Double.POSITIVE_INFINITY);
    } else {
      retreat(Status.UNKNOWN);
    }
  }

  /**
   * The other problems number their rows differently, so no hint carries over in either direction.
   */
  private void guessWithoutHints(@Nullable Plan earlier) {
    shifter.guess(earlier, guess);
    guess.forgetActive();
  }

  /** Plays the next step of the earlier plan without a search, as the multi-step form does. */
  void play(Plan earlier, Status status, double gap) {
    shifter.write(earlier, outcome.plan);
    follow(status, gap);
  }

  private void follow(Status status, double gap) {
    outcome.plan.anchor(initial, governor.theta);
    outcome.follow(status, gap);
  }

  private void retreat(Status cause) {
    outcome.retreat(cause, initial.held, spec.timetable.bucket().allows(initial.tokens()));
  }
}
