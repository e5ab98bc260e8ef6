package dev.retc.core.internal.loop;

import dev.retc.core.Status;
import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.Timetable;
import dev.retc.core.internal.search.KeepAlive;
import dev.retc.core.internal.tables.Phase;
import org.jspecify.annotations.Nullable;

/** What a closed loop carries from step to step: its count, bucket, held input and last plan. */
public final class LoopState {
  /** The input in force at the coming measurement or, without a delay, just before it. */
  public final double[] held;

  final UnderWay underWay;

  private final Timetable timetable;

  /** What is left of the last plan, from the coming step on. */
  private final Plan ahead;

  /** Whether a step of it has been skipped, so that it is only a guess for the next search. */
  private boolean stale;

  private long step;
  private long tokens;

  /** The holds until a keep-alive is due: from now on, and after any transmission. */
  private int holdsLeft = KeepAlive.NEVER_DUE;

  int longestHold = KeepAlive.NEVER_DUE;

  /** Whether any decision has been made since the start, and whether any has had a plan. */
  boolean hasDecided;

  boolean hasPlanned;

  LoopState(Specification spec, Phase longest) {
    timetable = spec.timetable;
    held = new double[spec.inputs];
    underWay = new UnderWay(spec.inputs);
    ahead = new Plan(spec, longest);
    tokens = timetable.bucket().size();
    setKeepAlive(spec.keepAlive);
  }

  void restart(long k, long level) {
    step = k;
    tokens = level;
    holdsLeft = longestHold;
    underWay.reset(underWay.count());
    ahead.status = Status.UNKNOWN;
    hasDecided = false;
    hasPlanned = false;
  }

  public long step() {
    return step;
  }

  public long tokens() {
    return tokens;
  }

  public boolean setTokens(long level) {
    boolean usable = level >= 0 && level <= timetable.bucket().size();
    tokens = usable ? level : tokens;
    return usable;
  }

  public void setKeepAlive(int steps) {
    longestHold =
        steps <= 0
            ? KeepAlive.NEVER_DUE
            : Math.min(KeepAlive.NEVER_DUE, Math.max(steps, timetable.phases()) - 1);
    holdsLeft = longestHold;
  }

  /** Off the plan a keep-alive may be overdue; it then falls on the first step that can pay. */
  int holdsLeft() {
    TokenBucket bucket = timetable.bucket();
    int wait = 0;
    for (long level = tokens; wait < timetable.phases() && !bucket.allows(level); wait++) {
      level = bucket.next(level, false);
    }
    if (timetable.periodic()) {
      wait += Math.floorMod(-(step + wait), timetable.phases());
    }
    return Math.max(holdsLeft, wait);
  }

  /** The input that the coming decision would hold, once all before it are in force. */
  double[] latest() {
    double[] input = held;
    for (int i = 0; i < underWay.count(); i++) {
      input = underWay.after(i, input);
    }
    return input;
  }

  /** What is left of the last plan, if there was one. */
  @Nullable Plan earlier() {
    return ahead.status.hasPlan() ? ahead : null;
  }

  /** Whether that can be followed without a search. */
  boolean isPlayable() {
    return !stale && ahead.status != Status.RELAXED;
  }

  /** Keeps a decision's plan, less its first {@code taken} steps. */
  void remember(Plan plan, int taken) {
    ahead.copyFrom(plan, taken);
    stale = false;
    hasDecided |= plan.status != Status.INVALID;
    hasPlanned |= plan.status.hasPlan();
  }

  void take(Plan plan) {
    remember(plan, 1);
    underWay.pass(plan.schedule.sends[0], plan.inputs[0], held);
    advance(plan.schedule.sends[0]);
  }

  /** Lets a step pass without a decision. */
  void pass() {
    ahead.copyFrom(ahead, 1);
    stale = true;
    underWay.pass(false, held, held);
    advance(false);
  }

  private void advance(boolean transmit) {
    tokens = timetable.bucket().next(tokens, transmit);
    step++;
    boolean counts = !transmit && longestHold != KeepAlive.NEVER_DUE;
    holdsLeft = counts ? Math.max(0, holdsLeft - 1) : longestHold;
  }
}
