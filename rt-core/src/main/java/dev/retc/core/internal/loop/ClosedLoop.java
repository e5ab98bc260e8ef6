package dev.retc.core.internal.loop;

import dev.retc.core.Recovery;
import dev.retc.core.Status;
import dev.retc.core.TokenBucket;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.loop.Planner.Scope;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.model.Timetable;
import dev.retc.core.internal.qp.Limit;
import dev.retc.core.internal.search.Start;
import dev.retc.core.internal.tables.Phase;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Takes a measurement through the observer, the target and the planner to a decision. */
public final class ClosedLoop {
  public final LoopState state;
  public final Estimator estimator;
  public final Outlook outlook;

  /** Every decision is written here, with what it took. */
  public final Plan plan;

  public final Budget budget;

  /** The caller's settings. The limits must not be negative. */
  public Recovery recovery = Recovery.AFTER_START;

  public long workLimit;
  public long timeLimit = Limit.NONE;

  private final Specification spec;
  private final Phase[] phases;
  private final TokenBucket bucket;
  private final Start start;
  private final Planner planner;
  private final double[] safe;

  /** The steady state of the last step, which {@link #solve} must not disturb. */
  private final SteadyState steered;

  private boolean lagging;

  /** Takes a clock like {@link System#nanoTime}. */
  public ClosedLoop(Specification spec, Phase[] phases, LongSupplier clock) {
    Preloader.load(spec.timetable);
    this.spec = spec;
    this.phases = phases;
    bucket = spec.timetable.bucket();
    state = new LoopState(spec, phases[0]);
    estimator = new Estimator(spec);
    outlook = new Outlook(spec, estimator);
    steered = new SteadyState(spec);
    budget = new Budget(clock);
    plan = new Plan(spec, phases[0]);
    start = new Start(spec, phases[0]);
    planner = new Planner(spec, phases, outlook, budget);
    safe = Arrays.copyOfRange(spec.origin.operatingPoint, spec.states, spec.size);
    workLimit = spec.workLimit;
    reset();
  }

  public void step(double @Nullable [] measurement) {
    startBudget(state.hasDecided);
    decide(observe(measurement) ? estimator.stateToPlanFrom(state, outlook) : null);
    state.take(plan);
    outlook.advance();
  }

  public void stepUnmeasured() {
    startBudget(state.hasDecided);
    observe(null);
    decide(estimator.stateToPlanFrom(state, outlook));
    state.take(plan);
    outlook.advance();
  }

  public void skip(double @Nullable [] measurement) {
    observe(measurement);
    state.pass();
    outlook.advance();
  }

  /** Makes the coming step's decision on trial, and keeps only its plan. */
  public void prepare(double @Nullable [] measurement) {
    startBudget(false);
    estimator.save();
    decide(observe(measurement) ? estimator.stateToPlanFrom(state, outlook) : null);
    state.remember(plan, 0);
    estimator.restore();
  }

  private void startBudget(boolean limited) {
    budget.start(limited ? workLimit : Limit.NONE, limited ? timeLimit : Limit.NONE);
  }

  /** Moves the estimate on by one step. Returns whether there was a usable measurement. */
  private boolean observe(double @Nullable [] measurement) {
    boolean usable = Vectors.usable(measurement, spec.outputs);
    estimator.update(usable ? measurement : null, state.held, outlook.disturbance(0));
    outlook.refresh();
    return usable;
  }

  private void decide(double @Nullable [] x) {
    if (x == null || !Vectors.usable(x, spec.states)) {
      plan.retreat(Status.INVALID, state.latest(), safe, bucket.allows(state.tokens()));
      return;
    }
    start.set(
        phase(state.step()),
        state.tokens(),
        x,
        state.latest(),
        state.holdsLeft(),
        state.longestHold);
    outlook.survey(start.phase.steps);
    Plan earlier = state.earlier();
    if (spec.multiStep && start.phase != phases[0] && earlier != null && state.isPlayable()) {
      planner.play(start, earlier, plan);
    } else {
      planOrRetreat(mayRecover() ? Scope.WITH_RECOVERY : Scope.WITHIN_CONSTRAINTS, earlier);
    }
    // Under a preview the costs count from the setpoints themselves.
    SteadyState goal = outlook.goal.steady;
    lagging = plan.status.hasPlan() && !outlook.foresees && !Vectors.same(plan.theta, goal.theta);
    if (lagging) {
      steered.moveTo(plan.theta, goal);
    }
  }

  private boolean mayRecover() {
    return recovery == Recovery.ALWAYS
        || (recovery == Recovery.AFTER_START && (state.hasPlanned || spec.alwaysStarts));
  }

  private void planOrRetreat(Scope scope, @Nullable Plan earlier) {
    if (!planner.plan(scope, start, earlier, plan)) {
      Status cause =
          budget.settled && scope != Scope.WITH_RECOVERY ? Status.INFEASIBLE : Status.UNKNOWN;
      plan.retreat(cause, start.held, safe, bucket.allows(start.tokens));
    }
  }

  /** Whether the last decision steered to a steady state short of the target. */
  public boolean isLagging() {
    return lagging;
  }

  public double steeredOutput(int i) {
    return (lagging ? steered : outlook.target.steady).output(i);
  }

  private Phase phase(long k) {
    return phases[Math.floorMod(k, phases.length)];
  }

  /** Solves for any step, level, state and held input, and leaves the loop as it was. */
  public void solve(
      long k, long level, double @Nullable [] x, double @Nullable [] held, boolean mayRecover) {
    startBudget(true);
    double[] w = held != null && Vectors.usable(held, spec.inputs) ? held : null;
    boolean levelUsable = level >= 0 && level <= bucket.size();
    if (k < 0 || !levelUsable || w == null || x == null || !Vectors.usable(x, spec.states)) {
      plan.retreat(Status.INVALID, w == null ? safe : w, safe, levelUsable && bucket.allows(level));
      return;
    }
    start.set(phase(k), level, x, w, state.longestHold, state.longestHold);
    outlook.survey(start.phase.steps);
    planOrRetreat(mayRecover ? Scope.WITH_RECOVERY : Scope.FIRST_WAY, null);
    if (plan.status.hasPlan() && plan.isMove && !outlook.foresees) {
      // It ends in another terminal set than that which was asked about.
      plan.rate(Status.RELAXED, Double.POSITIVE_INFINITY);
    }
  }

  /** Takes 0 to {@link Timetable#LONGEST_DELAY} steps, and forgets any updates under way. */
  public void setDelay(int steps) {
    estimator.setDelay(steps);
    state.underWay.reset(Math.max(0, steps - 1));
  }

  public void reset() {
    reset(0, bucket.size(), safe);
  }

  /** Returns false, with nothing changed, if an argument is out of range. */
  public boolean reset(long k, long level, double @Nullable [] held) {
    if (k < 0 || level < 0 || level > bucket.size() || !Vectors.copyIfUsable(held, state.held)) {
      return false;
    }
    state.restart(k, level);
    estimator.reset(state.held);
    outlook.reset();
    lagging = false;
    return true;
  }
}
