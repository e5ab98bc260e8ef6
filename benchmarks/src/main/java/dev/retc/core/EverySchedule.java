package dev.retc.core;

import java.util.Arrays;

/**
 * The baseline that shows what the search gains: the controller's own QP solver, run to the end on
 * every maximal schedule. It lives in this package to reach that solver.
 */
public final class EverySchedule {
  private final Timetable timetable;
  private final Phase[] phases;
  private final ListedSchedule[][] schedules;
  private final Question question;
  private final ConstraintCheck check;
  private final Work work = new Work();
  private final DualQp qp;

  public EverySchedule(CompiledController compiled) {
    timetable = compiled.spec.timetable;
    phases = compiled.phases();
    schedules =
        Arrays.stream(phases)
            .map(phase -> ListedSchedule.all(phase.root, timetable, phase.terminalLevel))
            .toArray(ListedSchedule[][]::new);
    question =
        new Question(
            compiled.spec, new Situation(compiled.spec, new Target(compiled.spec), phases[0]));
    check = new ConstraintCheck(phases);
    qp = new DualQp(question, check, work);
  }

  /** Returns the least cost from z = (x, w), or infinity. */
  public double solve(long k, long tokens, double[] z) {
    int index = (int) (k % phases.length);
    Phase phase = phases[index];
    System.arraycopy(z, 0, question.situation.z, 0, z.length);
    question.situation.phase = phase;
    question.situation.tokens = tokens;
    question.pose();
    check.start(question);
    qp.clearHints();
    work.start(Long.MAX_VALUE);
    double best = Double.POSITIVE_INFINITY;
    for (ListedSchedule schedule : schedules[index]) {
      if (schedule.admittedFrom <= tokens
          && tokens < schedule.dominatedFrom
          && qp.solve(schedule.sends, phase.steps, Double.POSITIVE_INFINITY)
              == DualQp.Outcome.SOLVED) {
        best =
            Math.min(
                best,
                question.unscaled(question.floor + qp.dual.value)
                    + timetable.bucketCost(schedule.finalLevel(tokens)));
      }
    }
    return best;
  }
}
