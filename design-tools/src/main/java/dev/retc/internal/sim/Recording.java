package dev.retc.internal.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A trace for plotting. A long one is thinned evenly, so its memory stays flat. */
public final class Recording implements Consumer<Step> {
  private static final int MOST_ROWS = 2000;

  /** A step as it was, with the cost up to and including it. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Row(
      long k, long tokens, boolean transmit, double costSoFar, double[] x, double[] u) {}

  private final List<Row> rows = new ArrayList<>();
  private long stride = 1;
  private long seen;
  private double cost;

  @Override
  public void accept(Step step) {
    cost += step.stageCost;
    if (seen % stride == 0) {
      rows.add(new Row(step.k, step.tokens, step.transmit, cost, step.x.clone(), step.u.clone()));
    }
    seen++;
    if (rows.size() > MOST_ROWS) {
      for (int i = 0; 2 * i < rows.size(); i++) {
        rows.set(i, rows.get(2 * i));
      }
      rows.subList((rows.size() + 1) / 2, rows.size()).clear();
      stride *= 2;
    }
  }

  public List<Row> rows() {
    return rows;
  }

  /** One step in this many is kept. */
  public long stride() {
    return stride;
  }
}
