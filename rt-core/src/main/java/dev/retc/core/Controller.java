package dev.retc.core;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A rollout controller in closed loop. It keeps the step count, the bucket's level, the input that
 * the actuator holds, its estimate and its last plan, so each step needs only the measurement:
 *
 * <pre>{@code
 * Controller controller = CompiledController.load(Path.of("plant.retc")).newController();
 * while (running) {
 *   Decision decision = controller.step(measure());
 *   if (decision.transmit()) {
 *     send(decision.input(0));
 *   }
 * }
 * }</pre>
 *
 * <p>A measurement is the outputs y = Cx if the design has an observer, and else the state. Except
 * where a method says so, none allocates, locks or throws, with or without a JIT. An instance
 * belongs to one thread at a time.
 */
public final class Controller {
  private final Specification spec;
  private final Phase[] phases;
  private final TokenBucket bucket;
  private final Progress loop;
  private final Estimator estimator;
  private final Target target;
  private final Situation situation;
  private final Solver solver;
  private final Decision decision;
  private final double[] safe;
  private Recovery recovery = Recovery.AFTER_START;
  private long workLimit;
  private boolean delayed;

  /** Whether the estimator's prior is already that of the next measurement. */
  private boolean predicted = true;

  Controller(Specification spec, Phase[] phases) {
    Linkage.prepare(spec.timetable);
    this.spec = spec;
    this.phases = phases;
    bucket = spec.timetable.bucket();
    loop = new Progress(spec);
    estimator = new Estimator(spec);
    target = new Target(spec);
    situation = new Situation(spec, target, phases[0]);
    solver = new Solver(spec, phases, situation);
    decision = new Decision(spec.timetable.horizon(), spec.inputs);
    safe = new double[spec.inputs];
    workLimit = spec.workLimit;
    setKeepAlive(spec.keepAlive);
  }

  /**
   * Decides for a measurement and moves on by one step, charging the bucket if it transmits. The
   * first decision after a reset has no plan to fall back on and so ignores the work limit: make it
   * before the clock starts, or call {@link #prepare}.
   */
  public Decision step(double[] measurement) {
    decide(observe(measurement));
    loop.take(decision);
    return decision;
  }

  /** Takes a step for which the measurement is missing, from what the model predicts. */
  public Decision stepUnmeasured() {
    observe(null);
    decide(true);
    loop.take(decision);
    return decision;
  }

  /** Lets a step pass in silence, because it is too late for it. The estimate still moves on. */
  public void skip(double[] measurement) {
    observe(measurement);
    loop.pass();
  }

  /** Lets a step pass for which there is no measurement either. */
  public void skipUnmeasured() {
    observe(null);
    loop.pass();
  }

  /**
   * Makes the coming step's decision on trial, without the work limit and without moving on. The
   * step itself then starts from that plan. Do not send the result.
   */
  public Decision prepare(double[] measurement) {
    estimator.save();
    boolean wasPredicted = predicted;
    loop.started = false;
    decide(observe(measurement));
    loop.remember(decision, 0);
    estimator.restore();
    predicted = wasPredicted;
    return decision;
  }

  /** Moves the estimate on by one step. Returns whether there was a usable measurement. */
  private boolean observe(double @Nullable [] measurement) {
    if (!predicted) {
      estimator.predict(loop.held);
    }
    if (measurement != null && Vectors.usable(measurement, spec.outputs)) {
      estimator.correct(measurement);
    } else {
      estimator.coast();
    }
    // Without a delay, the input that acts from here on is only certain at the next step.
    predicted = delayed;
    if (delayed) {
      estimator.predict(loop.held);
    }
    if (spec.offsetFree) {
      target.update(estimator.load);
    }
    return Vectors.usable(measurement, spec.outputs);
  }

  private void decide(boolean measured) {
    double[] state = delayed ? estimator.prior : estimator.state;
    if (!measured || !Vectors.usable(state, spec.states)) {
      decision.work = 0;
      decision.retreat(Status.INVALID, loop.held, bucket.allows(loop.tokens));
      return;
    }
    describe(loop.step, loop.tokens, state, loop.held);
    situation.patience = loop.patience;
    situation.earlier = loop.aheadStatus.hasPlan() ? loop.ahead : null;
    situation.workLimit = loop.started ? workLimit : Long.MAX_VALUE;
    situation.mayRecover =
        recovery == Recovery.ALWAYS || (recovery == Recovery.AFTER_START && loop.planned);
    boolean midCycle = situation.phase != phases[0];
    if (spec.multiStep
        && midCycle
        && loop.aheadStatus.hasPlan()
        && loop.aheadStatus != Status.RELAXED) {
      solver.play(decision);
      decision.follow(loop.aheadStatus, loop.aheadGap);
    } else {
      solver.decide(decision);
    }
  }

  private void describe(long k, long level, double[] state, double[] heldInput) {
    situation.phase = phases[(int) (k % phases.length)];
    situation.tokens = level;
    situation.fullPatience = loop.fullPatience;
    situation.setState(state, heldInput);
  }

  /**
   * Solves the exact problem of step {@code k} for any bucket level, state and held input, around
   * the present target and within the work limit. The closed loop is left as it was.
   */
  public Decision solve(long k, long level, double[] state, double[] heldInput) {
    return query(k, level, state, heldInput, false);
  }

  /** Like {@link #solve}, but softens the problem if it has no solution, as a closed loop does. */
  public Decision solveOrRecover(long k, long level, double[] state, double[] heldInput) {
    return query(k, level, state, heldInput, true);
  }

  private Decision query(long k, long level, double[] state, double[] heldInput, boolean recover) {
    boolean heldUsable = Vectors.usable(heldInput, spec.inputs);
    boolean levelUsable = level >= 0 && level <= bucket.size();
    if (k < 0 || !levelUsable || !heldUsable || !Vectors.usable(state, spec.states)) {
      decision.work = 0;
      decision.retreat(
          Status.INVALID, heldUsable ? heldInput : safe, levelUsable && bucket.allows(level));
      return decision;
    }
    describe(k, level, state, heldInput);
    situation.patience = loop.fullPatience;
    situation.earlier = null;
    situation.workLimit = workLimit;
    situation.mayRecover = recover;
    solver.decide(decision);
    return decision;
  }

  /** Starts again at step 0 with a full bucket and a held input of zero. */
  public void reset() {
    reset(0, bucket.size(), safe);
  }

  /**
   * Starts again at step {@code k} with the given bucket level and held input. Plan, estimate and
   * setpoint are cleared; the settings stay.
   *
   * @throws IllegalArgumentException if an argument is out of range; nothing is changed then
   */
  public void reset(long k, long level, double[] heldInput) {
    if (k < 0 || level < 0 || level > bucket.size() || !setHeldInput(heldInput)) {
      throw Refusals.start(spec, k, level, heldInput);
    }
    loop.restart(k, level);
    estimator.reset();
    predicted = true;
    Arrays.fill(target.setpoint, 0);
    target.update(estimator.load);
  }

  /**
   * Says what the actuator really holds, after rounding or a lost update, for the coming step.
   *
   * @return false, with nothing changed, if the input has the wrong length or is not finite
   */
  public boolean setHeldInput(double[] heldInput) {
    return Vectors.copyIfUsable(heldInput, loop.held);
  }

  /**
   * Tells the observer the state to expect at the next measurement.
   *
   * @return false, with nothing changed, if the state has the wrong length or is not finite
   */
  public boolean setEstimate(double[] state) {
    boolean usable = Vectors.copyIfUsable(state, estimator.prior);
    predicted |= usable;
    return usable;
  }

  /**
   * Steers to the steady state with these outputs or, if the plant cannot rest there within its
   * constraints, to the nearest that it can: see {@link #targetOutput}.
   *
   * @return false, with nothing changed, if it has the wrong length or is not finite, or if the
   *     design has no steady states
   */
  public boolean setSetpoint(double[] outputs) {
    if (!spec.tracks || !Vectors.copyIfUsable(outputs, target.setpoint)) {
      return false;
    }
    target.update(estimator.load);
    return true;
  }

  /**
   * Sets the bucket's level for the coming step, for when something else spends or grants tokens.
   *
   * @return false, with nothing changed, if the level is negative or above the bucket's size
   */
  public boolean setTokens(long level) {
    boolean usable = level >= 0 && level <= bucket.size();
    loop.tokens = usable ? level : loop.tokens;
    return usable;
  }

  /** Replaces the compiled work limit. {@link Long#MAX_VALUE} lifts it; below 0 counts as 0. */
  public void setWorkLimit(long units) {
    workLimit = Math.max(0, units);
  }

  /**
   * Plans a transmission at least once in so many steps, counted from now, even if it repeats the
   * held input. Fewer than the base period count as that; 0 or less lifts the duty.
   */
  public void setKeepAlive(int steps) {
    loop.fullPatience =
        steps <= 0
            ? Situation.ENDLESS
            : Math.min(Situation.ENDLESS, Math.max(steps, phases.length) - 1);
    loop.patience = loop.fullPatience;
  }

  /**
   * Says that an update takes effect one step after the measurement that it answers. Each decision
   * is then made for the state predicted for that step. Set it before the first step.
   */
  public void setDelayed(boolean oneStep) {
    delayed = oneStep;
  }

  /** Chooses when {@link #step} may soften the problem. */
  public void setRecovery(Recovery when) {
    recovery = when;
  }

  /** Returns the number k of the coming step. */
  public long stepNumber() {
    return loop.step;
  }

  /** Returns the bucket's level before the coming step. */
  public long tokens() {
    return loop.tokens;
  }

  /** Returns entry {@code i} of the state as estimated at the last measurement, or NaN. */
  public double estimate(int i) {
    return Vectors.entry(estimator.state, i);
  }

  /** Returns the estimated load on input {@code i}: 0 unless the design is offset-free; or NaN. */
  public double load(int i) {
    return Vectors.entry(estimator.load, i);
  }

  /** Returns entry {@code i} of the steady state being steered to, or NaN. */
  public double targetState(int i) {
    return i < spec.states ? Vectors.entry(target.z, i) : Double.NaN;
  }

  /** Returns entry {@code i} of the input that holds the plant there, or NaN. */
  public double targetInput(int i) {
    return i >= 0 && i < spec.inputs ? target.z[spec.states + i] : Double.NaN;
  }

  /** Returns output {@code i} in that steady state: the setpoint's, if it is reachable; or NaN. */
  public double targetOutput(int i) {
    return i >= 0 && i < spec.outputs
        ? Vectors.dot(spec.outputMap.row(i), target.z, spec.states)
        : Double.NaN;
  }
}
