package dev.retc.internal.problem;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A scenario's events of one kind, in order of their steps. Immutable, and compact for millions.
 */
public final class Events extends AbstractList<Scenario.Event> {
  private final long[] steps;

  /** For each entry of the vector, its value in each event. */
  private final double[][] entries;

  /** The events from this index on come {@link #delay} steps later. */
  private final int firstDelayed;

  private final long delay;

  private Events(long[] steps, double[][] entries, int firstDelayed, long delay) {
    this.steps = steps;
    this.entries = entries;
    this.firstDelayed = firstDelayed;
    this.delay = delay;
  }

  /** Takes the arrays over. Events of the same step keep their order. */
  static Events of(long[] steps, double[][] entries) {
    if (IntStream.range(1, steps.length).allMatch(i -> steps[i - 1] <= steps[i])) {
      return new Events(steps, entries, 0, 0);
    }
    int[] order =
        IntStream.range(0, steps.length)
            .boxed()
            .sorted(Comparator.comparingLong(i -> steps[i]))
            .mapToInt(i -> i)
            .toArray();
    return of(
        Arrays.stream(order).mapToLong(i -> steps[i]).toArray(),
        Arrays.stream(entries)
            .map(entry -> Arrays.stream(order).mapToDouble(i -> entry[i]).toArray())
            .toArray(double[][]::new));
  }

  /**
   * Returns the events as they were written, with those from step {@code from} on so much later.
   */
  Events delayed(long from, long by) {
    int first = (int) Arrays.stream(steps).takeWhile(step -> step < from).count();
    return new Events(steps, entries, first, by);
  }

  /**
   * Returns these events with each gap filled by the value before, or at first by {@code start}.
   */
  Events filled(double[] start) {
    double[][] whole = new double[entries.length][];
    for (int j = 0; j < whole.length; j++) {
      whole[j] = entries[j].clone();
      for (int i = 0; i < steps.length; i++) {
        double before = i > 0 ? whole[j][i - 1] : start[j];
        whole[j][i] = Double.isNaN(whole[j][i]) ? before : whole[j][i];
      }
    }
    return new Events(steps, whole, firstDelayed, delay);
  }

  public long step(int i) {
    return steps[i] + (i < firstDelayed ? 0 : delay);
  }

  /** The length of each event's vector. */
  public int width() {
    return entries.length;
  }

  /** The largest size of any entry. */
  public double largest() {
    return Arrays.stream(entries)
        .flatMapToDouble(Arrays::stream)
        .map(Math::abs)
        .filter(size -> size > 0)
        .max()
        .orElse(0);
  }

  public void copyValue(int i, double[] into) {
    for (int j = 0; j < entries.length; j++) {
      into[j] = entries[j][i];
    }
  }

  @Override
  public Scenario.Event get(int i) {
    double[] value = new double[width()];
    copyValue(i, value);
    return new Scenario.Event(step(i), value);
  }

  @Override
  public int size() {
    return steps.length;
  }
}
