package dev.retc.core;

/**
 * A rollout controller in closed loop. It keeps the step count, the bucket's level, the input that
 * the actuator holds and its last plan, so each step needs only the measurement:
 *
 * <pre>{@code
 * Controller controller = CompiledController.load(Path.of("plant.retc")).newController();
 * while (running) {
 *   Decision decision = controller.step(measureState());
 *   if (decision.transmit()) {
 *     send(decision.input(0));
 *   }
 * }
 * }</pre>
 *
 * <p>Except where a method says so, none allocates, locks or throws, with or without a JIT. An
 * instance belongs to one thread at a time.
 */
public final class Controller {
  private final Specification spec;
  private final TokenBucket bucket;
  private final Solver solver;
  private final Decision decision;

  /** What is left of the last plan, from the coming step on. */
  private final Plan ahead;

  private final double[] held;
  private final double[] safe;
  private Status aheadStatus = Status.UNKNOWN;
  private double aheadGap;
  private long step;
  private long tokens;
  private long workLimit;
  private boolean started;

  Controller(Specification spec, Phase[] phases) {
    this.spec = spec;
    Linkage.prepare(spec.timetable);
    bucket = spec.timetable.bucket();
    solver = new Solver(spec, phases);
    decision = new Decision(spec.timetable.horizon(), spec.inputs);
    ahead = new Plan(spec.timetable.horizon(), spec.inputs);
    held = new double[spec.inputs];
    safe = new double[spec.inputs];
    tokens = bucket.size();
    workLimit = spec.workLimit;
  }

  /**
   * Decides for the measured state and moves on by one step, charging the bucket if it transmits.
   * The first decision after a reset has no plan to fall back on and so ignores the work limit:
   * make it before the clock starts.
   */
  public Decision step(double[] state) {
    int phase = (int) (step % spec.timetable.phases());
    if (!Vectors.usable(state, spec.states)) {
      decision.work = 0;
      decision.retreat(Status.INVALID, held, bucket.allows(tokens));
    } else {
      solver.startFrom(state, held);
      if (spec.multiStep && phase > 0 && aheadStatus.hasPlan()) {
        solver.play(phase, tokens, ahead, decision);
        decision.follow(aheadStatus, aheadGap);
      } else {
        Plan earlier = aheadStatus.hasPlan() ? ahead : null;
        solver.decide(phase, tokens, earlier, started ? workLimit : Long.MAX_VALUE, decision);
      }
      started = true;
    }
    ahead.copyFrom(decision.plan, 1);
    aheadStatus = decision.status;
    aheadGap = decision.gap;
    System.arraycopy(decision.input, 0, held, 0, held.length);
    tokens = bucket.next(tokens, decision.transmit);
    step++;
    return decision;
  }

  /**
   * Solves the problem of step {@code k} for any bucket level, state and held input, within the
   * work limit. The answer depends on nothing else, and the closed loop is left as it was.
   */
  public Decision solve(long k, long level, double[] state, double[] heldInput) {
    boolean heldUsable = Vectors.usable(heldInput, spec.inputs);
    boolean levelUsable = level >= 0 && level <= bucket.size();
    if (k < 0 || !levelUsable || !heldUsable || !Vectors.usable(state, spec.states)) {
      decision.work = 0;
      decision.retreat(
          Status.INVALID, heldUsable ? heldInput : safe, levelUsable && bucket.allows(level));
      return decision;
    }
    solver.startFrom(state, heldInput);
    solver.decide((int) (k % spec.timetable.phases()), level, null, workLimit, decision);
    return decision;
  }

  /** Starts again at step 0 with a full bucket and a held input of zero. */
  public void reset() {
    reset(0, bucket.size(), safe);
  }

  /**
   * Starts again at step {@code k} with the given bucket level and held input, and no plan.
   *
   * @throws IllegalArgumentException if an argument is out of range; nothing is changed then
   */
  public void reset(long k, long level, double[] heldInput) {
    if (k < 0 || level < 0 || level > bucket.size() || !setHeldInput(heldInput)) {
      throw Refusals.start(spec, k, level, heldInput);
    }
    step = k;
    tokens = level;
    aheadStatus = Status.UNKNOWN;
    started = false;
  }

  /**
   * Says what the actuator really holds, after rounding or a lost update, for the coming step.
   *
   * @return false, with nothing changed, if the input has the wrong length or is not finite
   */
  public boolean setHeldInput(double[] heldInput) {
    if (!Vectors.usable(heldInput, spec.inputs)) {
      return false;
    }
    System.arraycopy(heldInput, 0, held, 0, held.length);
    return true;
  }

  /** Replaces the compiled work limit. {@link Long#MAX_VALUE} lifts it; below 0 counts as 0. */
  public void setWorkLimit(long units) {
    workLimit = Math.max(0, units);
  }

  /** Returns the number k of the coming step. */
  public long stepNumber() {
    return step;
  }

  /** Returns the bucket's level before the coming step. */
  public long tokens() {
    return tokens;
  }
}
