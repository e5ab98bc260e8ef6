package dev.retc.internal.sim;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Writes a trace as CSV. No cell holds a user's text, so none needs quoting. */
public final class TraceCsv implements Consumer<Step> {
  private final Writer out;

  private final OptionalDouble period;
  private final int states;

  public TraceCsv(Writer out, Problem problem) throws IOException {
    this.out = out;
    period = problem.plant().period();
    states = problem.ownStates();
    out.write(
        "k,tokens,transmit,status,stage_cost,%s,%s,%s%s,%s%s\n"
            .formatted(
                numbered("x", states),
                numbered("u", problem.inputs()),
                period.isPresent() ? "time," : "",
                numbered("y", problem.outputs()),
                numbered("target", problem.outputs()),
                problem.disturbances() > 0 ? "," + numbered("d", problem.disturbances()) : ""));
  }

  /** Returns "x1,x2,...". */
  public static String numbered(String letter, int count) {
    StringJoiner names = new StringJoiner(",");
    for (int i = 1; i <= count; i++) {
      names.add(letter + i);
    }
    return names.toString();
  }

  @Override
  public void accept(Step step) {
    StringJoiner row = new StringJoiner(",", "", "\n");
    row.add(step.k + "," + step.tokens + "," + (step.transmit ? 1 : 0) + "," + step.status);
    row.add(Numbers.exact(step.stageCost));
    // In decimals, or 3 · 0.1 would print as 0.30000000000000004.
    double[] time =
        period.stream()
            .map(
                seconds ->
                    BigDecimal.valueOf(seconds).multiply(BigDecimal.valueOf(step.k)).doubleValue())
            .toArray();
    for (double[] vector :
        new double[][] {Arrays.copyOf(step.x, states), step.u, time, step.y, step.target, step.d}) {
      for (double entry : vector) {
        row.add(Numbers.exact(entry));
      }
    }
    try {
      out.write(row.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
