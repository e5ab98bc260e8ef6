package dev.retc.core.internal.qp;

/** Says which variables beyond the moves a QP may choose, and gives the values of the others. */
public final class Slacks {
  private final boolean[] fixed;
  private final double[] values;

  /** All are free at first. */
  public Slacks(int count) {
    fixed = new boolean[count];
    values = new double[count];
  }

  public void free(int i) {
    fixed[i] = false;
    values[i] = 0;
  }

  public void fix(int i, double value) {
    fixed[i] = true;
    values[i] = value;
  }

  boolean isFixed(int i) {
    return fixed[i];
  }

  /** 0 for a free one. */
  double value(int i) {
    return values[i];
  }
}
