package dev.retc.internal.identify;

import dev.retc.internal.problem.Signals;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Measurements at a steady period. Each input acts from its sample until the next.
 *
 * @param remarks what the reader had to assume or leave out, for a person
 */
public record Log(
    double period,
    List<Signals.Signal> inputs,
    List<Signals.Signal> outputs,
    List<Stretch> stretches,
    List<String> remarks) {
  /** Samples with no long gap, as an array for each signal. A missing output is NaN. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Stretch(double[][] u, double[][] y) {
    public int length() {
      return y[0].length;
    }
  }

  public int length() {
    return stretches.stream().mapToInt(Stretch::length).sum();
  }

  /** Input q of all stretches, one after the other. */
  public double[] input(int q) {
    return stretches.stream().flatMapToDouble(stretch -> Arrays.stream(stretch.u[q])).toArray();
  }

  public double[] output(int i) {
    return stretches.stream().flatMapToDouble(stretch -> Arrays.stream(stretch.y[i])).toArray();
  }

  /** Returns this log with each input a row earlier. */
  Log withInputsEarlier() {
    List<Stretch> shifted =
        stretches.stream()
            .map(
                stretch ->
                    new Stretch(
                        Stream.of(stretch.u)
                            .map(u -> Arrays.copyOfRange(u, 1, u.length))
                            .toArray(double[][]::new),
                        Stream.of(stretch.y)
                            .map(y -> Arrays.copyOf(y, y.length - 1))
                            .toArray(double[][]::new)))
            .toList();
    return new Log(period, inputs, outputs, shifted, remarks);
  }

  /** Whether input q ever changes within a stretch. */
  boolean changes(int q) {
    return stretches.stream()
        .anyMatch(
            stretch -> Arrays.stream(stretch.u[q]).anyMatch(value -> value != stretch.u[q][0]));
  }

  /** A log whose only input never changes is taken for a step from 0, on a plant that rested. */
  boolean isStepFromRest() {
    return inputs.size() == 1 && !changes(0);
  }
}
