package dev.retc.core.internal.loop;

import dev.retc.core.Recovery;
import dev.retc.core.Status;
import dev.retc.core.TokenBucket;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.search.InitialCondition;
import dev.retc.core.internal.tables.Phase;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Takes a measurement through the observer, the target and the solver to a decision. */
public final class ClosedLoop {
  public final LoopState state;
  public final Estimator estimator;
  public final Target target;

  /** Every decision is written here. */
  public final Outcome outcome;

  private final Specification spec;
  private final Phase[] phases;
  private final TokenBucket bucket;
  private final Governor governor;
  private final InitialCondition initial;
  private final Solver solver;
  private final double[] safe;
  private Recovery recovery = Recovery.AFTER_START;
  private final Budget budget;
  private long workLimit;
  private long timeLimit = Budget.NONE;

  /** The steady state of the last step, which {@link #solve} must not disturb. */
  private final SteadyState steered;

  private boolean lagging;

  public ClosedLoop(Specification spec, Phase[] phases) {
    this(spec, phases, System::nanoTime);
  }

  ClosedLoop(Specification spec, Phase[] phases, LongSupplier clock) {
    Preloader.load(spec.timetable);
    this.spec = spec;
    this.phases = phases;
    bucket = spec.timetable.bucket();
    state = new LoopState(spec, phases[0]);
    estimator = new Estimator(spec);
    target = new Target(spec);
    governor = new Governor(spec, target);
    steered = new SteadyState(spec);
    budget = new Budget(clock);
    outcome = new Outcome(spec, phases[0], budget);
    initial = new InitialCondition(spec, governor.steady, phases[0]);
    solver = new Solver(spec, phases, initial, governor, budget, outcome);
    safe = outcome.safe;
    workLimit = spec.workLimit;
    reset();
  }

  public void step(double @Nullable [] measurement) {
    startBudget(state.hasDecided());
    decide(observe(measurement));
    state.take(outcome);
  }

  public void stepUnmeasured() {
    startBudget(state.hasDecided());
    observe(null);
    decide(true);
    state.take(outcome);
  }

  public void skip(double @Nullable [] measurement) {
    observe(measurement);
    state.pass();
  }

  /** Makes the coming step's decision on trial, and keeps only its plan. */
  public void prepare(double @Nullable [] measurement) {
    startBudget(false);
    estimator.save();
    decide(observe(measurement));
    state.remember(outcome, 0);
    estimator.restore();
  }

  private void startBudget(boolean limited) {
    budget.start(limited ? workLimit : Budget.NONE, limited ? timeLimit : Budget.NONE);
  }

  /** Moves the estimate on by one step. Returns whether there was a usable measurement. */
  private boolean observe(double @Nullable [] measurement) {
    boolean usable = Vectors.usable(measurement, spec.outputs);
    estimator.update(usable ? measurement : null, state.held);
    if (spec.offsetFree) {
      target.update(estimator.load);
    }
    return usable;
  }

  private void decide(boolean measured) {
    double[] x = estimator.stateToPlanFrom();
    if (!measured || !Vectors.usable(x, spec.states)) {
      outcome.retreat(Status.INVALID, state.held, bucket.allows(state.tokens()));
      return;
    }
    Plan earlier = state.earlier();
    governor.follow(earlier);
    initial.set(phase(state.step()), state.tokens(), x, state.held);
    initial.keepAlive.set(state.holdsLeft(), state.longestHold());
    boolean midCycle = initial.phase() != phases[0];
    if (spec.multiStep && midCycle && earlier != null && state.earlierStatus() != Status.RELAXED) {
      solver.play(earlier, state.earlierStatus(), state.earlierGap());
    } else {
      // A detour runs along the edge of what is feasible, with nothing in reserve for an unstable
      // plant.
      boolean mayDetour = !(spec.stabilityFirst && state.hasPlanned() && mayRecover());
      solver.decide(earlier, mayDetour, mayRecover());
    }
    lagging = !Arrays.equals(governor.theta, target.theta);
    if (lagging) {
      steered.moveTo(governor.theta, target.counterLoad);
    }
  }

  private boolean mayRecover() {
    return recovery == Recovery.ALWAYS
        || (recovery == Recovery.AFTER_START && (state.hasPlanned() || spec.alwaysStarts));
  }

  /** Whether the last decision steered to a steady state short of the target. */
  public boolean isLagging() {
    return lagging;
  }

  public double steeredOutput(int i) {
    return (lagging ? steered : target.steady).output(i);
  }

  private Phase phase(long k) {
    return phases[Math.floorMod(k, phases.length)];
  }

  /** Solves for any step, level, state and held input, and leaves the loop as it was. */
  public Outcome solve(
      long k, long level, double @Nullable [] x, double @Nullable [] held, boolean mayRecover) {
    startBudget(true);
    double[] w = held != null && Vectors.usable(held, spec.inputs) ? held : null;
    boolean levelUsable = level >= 0 && level <= bucket.size();
    if (k < 0 || !levelUsable || w == null || x == null || !Vectors.usable(x, spec.states)) {
      boolean allowed = levelUsable && bucket.allows(level);
      outcome.retreat(Status.INVALID, w == null ? safe : w, allowed);
    } else {
      governor.follow(null);
      initial.set(phase(k), level, x, w);
      initial.keepAlive.set(state.longestHold(), state.longestHold());
      if (solver.decide(null, mayRecover && !spec.stabilityFirst, mayRecover)) {
        // The plan ends in another terminal set than that which was asked about.
        outcome.follow(Status.RELAXED, Double.POSITIVE_INFINITY);
      }
    }
    return outcome;
  }

  public void reset() {
    reset(0, bucket.size(), safe);
  }

  /** Returns false, with nothing changed, if an argument is out of range. */
  public boolean reset(long k, long level, double @Nullable [] held) {
    if (k < 0 || level < 0 || level > bucket.size() || !state.setHeldInput(held)) {
      return false;
    }
    state.restart(k, level);
    estimator.reset(state.held);
    target.reset();
    lagging = false;
    return true;
  }

  public boolean setSetpoint(double @Nullable [] outputs) {
    return outputs != null && target.setSetpoint(outputs, estimator.load);
  }

  public void setWorkLimit(long units) {
    workLimit = Math.max(0, units);
  }

  /** A limit of a century or more is none, so that no sum with it overflows. */
  public void setTimeLimit(long nanos) {
    timeLimit = nanos >= Budget.NONE / 3 ? Budget.NONE : Math.max(0, nanos);
  }

  public void setRecovery(Recovery when) {
    recovery = when;
  }
}
