package dev.retc.core;

/** How far a closed loop has come: its step, its bucket, its held input and its last plan. */
final class Progress {
  final double[] held;

  /** What is left of the last plan, from the coming step on. */
  final Plan ahead;

  Status aheadStatus = Status.UNKNOWN;
  double aheadGap;
  long step;
  long tokens;
  int patience = Situation.ENDLESS;
  int fullPatience = Situation.ENDLESS;

  /** Whether any decision has been made, and whether any has had a plan. */
  boolean started;

  boolean planned;

  private final Timetable timetable;

  Progress(Specification spec) {
    timetable = spec.timetable;
    held = new double[spec.inputs];
    ahead = new Plan(timetable.horizon(), spec.inputs);
    tokens = timetable.bucket().size();
  }

  void restart(long k, long level) {
    step = k;
    tokens = level;
    patience = fullPatience;
    aheadStatus = Status.UNKNOWN;
    started = false;
    planned = false;
  }

  /** Keeps a decision's plan, less its first {@code taken} steps. */
  void remember(Decision decision, int taken) {
    ahead.copyFrom(decision.plan, taken);
    aheadStatus = decision.status;
    aheadGap = decision.gap;
    started |= decision.status != Status.INVALID;
    planned |= decision.status.hasPlan();
  }

  void take(Decision decision) {
    remember(decision, 1);
    System.arraycopy(decision.input, 0, held, 0, held.length);
    advance(decision.transmit, decision.status.hasPlan());
  }

  /** Lets a step pass without a decision. The plan is then only a guess for the next search. */
  void pass() {
    ahead.copyFrom(ahead, 1);
    aheadStatus = aheadStatus.hasPlan() ? Status.RELAXED : aheadStatus;
    advance(false, false);
  }

  private void advance(boolean transmit, boolean byPlan) {
    tokens = timetable.bucket().next(tokens, transmit);
    step++;
    // Off the plan, a keep-alive may be due that the bucket cannot pay. So much patience never
    // binds.
    int least = byPlan ? 0 : timetable.horizon() + timetable.phases() - 1;
    boolean counts = !transmit && fullPatience != Situation.ENDLESS;
    patience = counts ? Math.min(fullPatience, Math.max(least, patience - 1)) : fullPatience;
  }
}
