package dev.retc.core.internal.qp;

/** The constraints that were active in a similar QP, which are worth trying before a full check. */
public final class Hints {
  private final Constraints constraints;
  private final int[] hints;
  private int count;
  private int next;

  Hints(Constraints constraints, int most) {
    this.constraints = constraints;
    hints = new int[most];
  }

  void clear() {
    count = 0;
  }

  /** A hint from another problem does no harm, if this one has such a row. */
  public void add(int constraint) {
    if (!constraints.isTangent(constraint)) {
      hints[count++] = constraint;
    }
  }

  void takeFrom(DualPoint dual) {
    count = dual.active.size > 0 ? constraints.copyActive(dual, hints) : count;
  }

  /** Offers each of them once more. */
  void rewind() {
    next = 0;
  }

  /** Returns the next that the point violates, or else the runner-up of the last check, or none. */
  int nextViolated(double[] point) {
    while (next < count) {
      int hint = hints[next++];
      if (constraints.check.violates(hint, point)) {
        return hint;
      }
    }
    return constraints.check.takeRunnerUp(point);
  }
}
