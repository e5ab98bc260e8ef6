package dev.retc.core;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.loop.ClosedLoop;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.Timetable;
import dev.retc.core.internal.tables.Phase;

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
  private final ClosedLoop loop;
  private final Coordinates from;
  private final Decision decision;

  Controller(Specification spec, Phase[] phases) {
    this.spec = spec;
    this.phases = phases;
    loop = new ClosedLoop(spec, phases, System::nanoTime);
    from = new Coordinates(spec);
    decision = new Decision(loop, from);
  }

  /**
   * Decides for a measurement and moves on by one step, charging the bucket if it transmits. The
   * first decision after a reset has no plan to fall back on and so ignores the limits on work and
   * time: make it before the clock starts, or call {@link #prepare}.
   */
  public Decision step(double[] measurement) {
    loop.step(from.outputs(measurement));
    return decision;
  }

  /** Takes a step for which the measurement is missing, from what the model predicts. */
  public Decision stepUnmeasured() {
    loop.stepUnmeasured();
    return decision;
  }

  /** Lets a step pass in silence, because it is too late for it. The estimate still moves on. */
  public void skip(double[] measurement) {
    loop.skip(from.outputs(measurement));
  }

  /** Lets a step pass for which there is no measurement either. */
  public void skipUnmeasured() {
    loop.skip(null);
  }

  /**
   * Makes the coming step's decision on trial, without limits and without moving on. The step
   * itself then starts from that plan. Do not send the result.
   */
  public Decision prepare(double[] measurement) {
    loop.prepare(from.outputs(measurement));
    return decision;
  }

  /**
   * Solves the exact problem of step {@code k} for any bucket level, state and held input, around
   * the present target, with any preview and within the limits. The closed loop is left as it was.
   */
  public Decision solve(long k, long level, double[] state, double[] heldInput) {
    return query(k, level, state, heldInput, false);
  }

  /** Like {@link #solve}, but softens the problem if it has no solution, as a closed loop does. */
  public Decision solveOrRecover(long k, long level, double[] state, double[] heldInput) {
    return query(k, level, state, heldInput, true);
  }

  private Decision query(long k, long level, double[] state, double[] heldInput, boolean recover) {
    double[] held = from.input(heldInput);
    loop.solve(k, level, from.state(state, held, loop.outlook.disturbance(0)), held, recover);
    return decision;
  }

  /** Starts again at step 0 with a full bucket and the safe input held. */
  public void reset() {
    loop.reset();
  }

  /**
   * Starts again at step {@code k} with the given bucket level and held input. Plan, estimate,
   * setpoint and disturbances are cleared; the settings stay.
   *
   * @throws IllegalArgumentException if an argument is out of range; nothing is changed then
   */
  public void reset(long k, long level, double[] heldInput) {
    if (!loop.reset(k, level, from.input(heldInput))) {
      throw Errors.start(spec, k, level, heldInput);
    }
  }

  /**
   * Says what the actuator really holds, after rounding or a lost update, for the coming step.
   * Under a delay, that is the input in force at its measurement.
   *
   * @return false, with nothing changed, if the input has the wrong length or is not finite
   */
  public boolean setHeldInput(double[] heldInput) {
    return Vectors.copyIfUsable(from.input(heldInput), loop.state.held);
  }

  /**
   * Tells the observer the state to expect at the next measurement.
   *
   * @return false, with nothing changed, if the state has the wrong length or is not finite
   */
  public boolean setEstimate(double[] state) {
    return loop.estimator.expect(from.state(state, loop.state.held, loop.outlook.disturbance(0)));
  }

  /**
   * Steers to the steady state with these outputs or, if the plant cannot rest there within its
   * constraints, to the nearest that it can: see {@link #targetOutput}. A step of any size keeps
   * all constraints: see {@link #isLagging}.
   *
   * @return false, with nothing changed, if it has the wrong length or is not finite, or if the
   *     design has no steady states
   */
  public boolean setSetpoint(double[] outputs) {
    return Vectors.usable(outputs, spec.outputs) && setPartialSetpoint(outputs);
  }

  /** Like {@link #setSetpoint}, but an entry that is NaN leaves its output free. */
  public boolean setPartialSetpoint(double[] outputs) {
    return previewSetpoint(0, outputs);
  }

  /**
   * Says that the setpoint will be this from so many steps after the coming one on. It replaces all
   * that was announced for that step and later, and takes effect by itself when it is due. So call
   * it once for each change, in order of time. An entry that is NaN leaves its output free.
   *
   * @return false, with nothing changed, where {@link #setPartialSetpoint} does, and unless 0 ≤
   *     stepsAhead ≤ {@link #previewSteps}
   */
  public boolean previewSetpoint(int stepsAhead, double[] outputs) {
    return loop.outlook.announceSetpoint(stepsAhead, from.outputs(outputs));
  }

  /**
   * Sets the measured disturbances for the coming step. They hold until the next call, and change
   * only as {@link #previewDisturbance} has announced.
   *
   * @return false, with nothing changed, if they have the wrong length or are not finite, or if the
   *     design has none
   */
  public boolean setDisturbance(double[] values) {
    return loop.outlook.measureDisturbance(from.disturbance(values));
  }

  /**
   * Like {@link #previewSetpoint}, for the disturbances. If a later measurement differs from what
   * was announced for its step, plans add that difference to the rest of the preview.
   */
  public boolean previewDisturbance(int stepsAhead, double[] values) {
    return loop.outlook.announceDisturbance(stepsAhead, from.disturbance(values));
  }

  /** Returns how far ahead plans can see: the horizon and the delay, or 0 without a preview. */
  public int previewSteps() {
    return loop.outlook.reach();
  }

  /**
   * Sets the bucket's level for the coming step, for when something else spends or grants tokens.
   *
   * @return false, with nothing changed, if the level is negative or above the bucket's size
   */
  public boolean setTokens(long level) {
    return loop.state.setTokens(level);
  }

  /** Replaces the compiled work limit. {@link Long#MAX_VALUE} lifts it; below 0 counts as 0. */
  public void setWorkLimit(long units) {
    loop.workLimit = Math.max(0, units);
  }

  /**
   * Ends the search of each later decision this many nanoseconds after its call, with the same
   * guarantees as under a work limit. A move still finishes its first QP, and writing the plan
   * takes about as long as an easy decision. Results now depend on the clock. {@link
   * Long#MAX_VALUE} lifts the limit; below 0 counts as 0.
   */
  public void setTimeLimit(long nanos) {
    loop.timeLimit = Math.max(0, nanos);
  }

  /**
   * Takes every path of a decision through the JIT, the rare ones too, so that the first hard state
   * is as fast as any later one. It works on a copy, and leaves this controller as it was. It
   * allocates that copy, and takes one to a few seconds: call it before the loop starts.
   */
  public void warmUp() {
    new WarmUp(spec, new Controller(spec, phases)).run();
  }

  /**
   * Plans a transmission at least once in so many steps, counted from now, even if it repeats the
   * held input. One that falls due in a skipped step comes as soon as the bucket allows. Fewer than
   * the base period count as that; 0 or less lifts the duty.
   */
  public void setKeepAlive(int steps) {
    loop.state.setKeepAlive(steps);
  }

  /**
   * Says that an update takes effect so many steps after the measurement that it answers. Each
   * decision is then made for the state predicted for that step, across the updates under way. Set
   * it before the first step.
   *
   * @return false, with nothing changed, unless it is from 0 to 16
   */
  public boolean setDelay(int steps) {
    boolean usable = steps >= 0 && steps <= Timetable.LONGEST_DELAY;
    if (usable) {
      loop.setDelay(steps);
    }
    return usable;
  }

  /** Sets a {@linkplain #setDelay delay} of one step, or none. */
  public void setDelayed(boolean oneStep) {
    setDelay(oneStep ? 1 : 0);
  }

  /** Chooses when {@link #step} may soften the problem. */
  public void setRecovery(Recovery when) {
    loop.recovery = when;
  }

  /** Returns the number k of the coming step. */
  public long stepNumber() {
    return loop.state.step();
  }

  /** Returns the bucket's level before the coming step. */
  public long tokens() {
    return loop.state.tokens();
  }

  /** Returns entry {@code i} of the state as estimated at the last measurement, or NaN. */
  public double estimate(int i) {
    return from.absoluteState(i, loop.estimator.state(i));
  }

  /** Returns the estimated load on input {@code i}: 0 unless the design is offset-free; or NaN. */
  public double load(int i) {
    return loop.estimator.load(i);
  }

  /** Returns entry {@code i} of the target, the steady state for the setpoint, or NaN. */
  public double targetState(int i) {
    return from.absoluteState(i, loop.outlook.target.state(i));
  }

  /** Returns entry {@code i} of the input that holds the plant there, or NaN. */
  public double targetInput(int i) {
    return from.absoluteInput(i, loop.outlook.target.input(i));
  }

  /**
   * Returns whether the last decision steered to a steady state short of the target. It does so
   * while the target is too far for one plan, and moves on as fast as all constraints can be kept.
   */
  public boolean isLagging() {
    return loop.isLagging();
  }

  /**
   * Returns output {@code i} of the nearer steady state while {@link #isLagging}, and else of the
   * target; NaN if there is no such output.
   */
  public double steeredOutput(int i) {
    return from.absoluteOutput(i, loop.steeredOutput(i));
  }

  /** Returns output {@code i} in the target: the setpoint's, if it is reachable; or NaN. */
  public double targetOutput(int i) {
    return from.absoluteOutput(i, loop.outlook.target.output(i));
  }
}
