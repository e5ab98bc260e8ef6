package dev.retc.core.internal.loop;

import dev.retc.core.Status;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.search.Schedule;
import dev.retc.core.internal.search.Search;
import dev.retc.core.internal.search.Solution;
import dev.retc.core.internal.search.Start;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Problem;
import org.jspecify.annotations.Nullable;

/** Makes one decision's plan, by the first way in its list that gives one. */
final class Planner {
  /** How far down the list a decision may go. */
  enum Scope {
    FIRST_WAY,
    WITHIN_CONSTRAINTS,
    WITH_RECOVERY
  }

  /** One way to a plan. It returns whether it has written one. */
  private interface Way {
    /** {@code last} says that no other way follows, and needs a share of the budget. */
    boolean plan(Start start, @Nullable Plan earlier, boolean last, Plan plan);
  }

  /** An input is at its limit from this share on. It may stay there until errors grow so much. */
  private static final double SATURATED = 0.995;

  private static final double MOST_GROWTH = 100;

  /** The ways if nothing changes within the horizon, and if something does. */
  private final Way[] usual;

  private final Way[] withPreview;

  private final Specification spec;
  private final Outlook outlook;
  private final Budget budget;
  private final Aims aims;
  private final Search search;
  private final PlanWriter writer;
  private final ShiftedPlan shifter;
  private final Relaxation relaxation;
  private final Schedule guess;
  private final Plan shifted;

  Planner(Specification spec, Phase[] phases, Outlook outlook, Budget budget) {
    this.spec = spec;
    this.outlook = outlook;
    this.budget = budget;
    aims = new Aims(spec, outlook);
    search = new Search(spec, phases);
    writer = new PlanWriter(spec);
    shifter = new ShiftedPlan(spec);
    relaxation = new Relaxation(spec, phases[0], search, budget);
    guess = new Schedule(phases[0]);
    shifted = new Plan(spec, phases[0]);
    usual =
        spec.moves
            ? new Way[] {this::reachTarget, this::move, this::recover}
            : new Way[] {this::reachTarget, this::recover};
    withPreview = new Way[] {this::move, this::recover};
  }

  /** Writes a plan within the budget, and returns whether there is one. */
  boolean plan(Scope scope, Start start, @Nullable Plan earlier, Plan plan) {
    Way[] ways = outlook.foresees ? withPreview : usual;
    int count = scope == Scope.FIRST_WAY ? 1 : ways.length - (scope == Scope.WITH_RECOVERY ? 0 : 1);

    for (int i = 0; i < count; i++) {
      if (ways[i].plan(start, earlier, i == count - 1, plan)) {
        return true;
      }
    }
    return false;
  }

  /** Plays the next step of the earlier plan without a search, as the multi-step form does. */
  void play(Start start, Plan earlier, Plan plan) {
    Aim aim = aims.of(earlier);
    Problem problem = earlier.isMove ? start.phase.move(aim) : start.phase.around(aim.steady);
    shifter.write(problem, aim, start, earlier, plan);
    plan.rate(earlier.status, earlier.gap);
  }

  /**
   * The paper's problem, around the target. It keeps no reserve, so after a move or under noise a
   * plan that rides the edge is passed over. The next way always has one too.
   */
  private boolean reachTarget(Start start, @Nullable Plan earlier, boolean last, Plan plan) {
    boolean wary = !last && spec.moves && earlier != null && (earlier.isMove || spec.noise != null);
    Aim aim = aims.target();
    return solve(start.phase.around(aim.steady), aim, start, earlier, last, plan)
        && !(wary && spec.unstable && ridesTheEdge(plan));
  }

  /** Whether the input stays at a limit for so long that a small error would drop the plant. */
  private boolean ridesTheEdge(Plan plan) {
    double growth = 1;
    for (int t = 0; plan.has(t) && growth < MOST_GROWTH; t++) {
      growth = spec.limits.inputs.gauge(plan.inputs[t]) > SATURATED ? growth * spec.growth : 1;
    }
    return growth >= MOST_GROWTH;
  }

  /** The problem with the steady state as a variable, which is drawn to the target. */
  private boolean move(Start start, @Nullable Plan earlier, boolean last, Plan plan) {
    Aim aim = aims.far(start, earlier);
    return solve(start.phase.move(aim), aim, start, earlier, last, plan);
  }

  /** The softened problem or, if the budget is too small for that, the periodic controller. */
  private boolean recover(Start start, @Nullable Plan earlier, boolean last, Plan plan) {
    Aim near = aims.near(start);
    shifter.guess(start.phase.softened(near), start, earlier, guess);
    if (!relaxation.solve(aims.far(start, earlier), near, start, guess, plan)) {
      shifter.improvise(near, start, earlier, plan);
    }
    plan.rate(Status.RELAXED, Double.POSITIVE_INFINITY);
    return Vectors.usable(plan.inputs[0], start.held.length);
  }

  /** Takes the search's optimum or, if it has none, the better of its best and the shifted plan. */
  private boolean solve(
      Problem problem, Aim aim, Start start, @Nullable Plan earlier, boolean last, Plan plan) {
    Aim steady = problem.isMove() && earlier != null ? aims.of(earlier) : aim;
    boolean sure =
        last || !budget.isLimited() || shifter.write(problem, steady, start, earlier, shifted);
    Solution solution = search(problem, aim, start, earlier, sure);
    if (solution.exists()) {
      writer.write(solution, problem, aim.steady, start, earlier, plan);
      plan.status = budget.settled ? Status.OPTIMAL : Status.FEASIBLE;
      // A move's guess has been solved in full, so the shifted plan is no better.
      if (solution.settled || problem.isMove()) {
        return true;
      }
    }
    // After a settled search the shifted plan can only help within its wider tolerance.
    if ((earlier != null || !solution.settled)
        && shifter.write(problem, steady, start, earlier, shifted)
        && !(solution.exists() && plan.cost <= shifted.cost)) {
      plan.copyFrom(shifted, 0);
      double gap = Math.max(0, plan.cost - solution.lowerBound());
      plan.rate(Status.FEASIBLE, problem.isMove() ? Double.POSITIVE_INFINITY : gap);
      return true;
    }
    return solution.exists();
  }

  private Solution search(
      Problem problem, Aim aim, Start start, @Nullable Plan earlier, boolean last) {
    guess.reset(0);
    if (earlier != null) {
      shifter.guess(problem, start, earlier, guess);
    }
    Solution solution = search.solve(problem, aim, start, guess, budget.share(last));
    budget.charge(solution);
    return solution;
  }
}
