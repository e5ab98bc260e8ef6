package dev.retc.internal.sim;

import dev.retc.internal.io.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Writes a trace as CSV. No cell holds a user's text, so none needs quoting. */
public final class TraceCsv implements Consumer<Step> {
  private final Writer out;

  public TraceCsv(Writer out, int states, int inputs) throws IOException {
    this.out = out;
    out.write(
        "k,tokens,transmit,status,stage_cost,"
            + numbered("x", states)
            + ","
            + numbered("u", inputs)
            + "\n");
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
    for (double[] vector : new double[][] {step.x, step.u}) {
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
