package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Computes the {@link NoiseTerms} by the Riccati recursion, backwards from the terminal cost. The
 * schedules are split by their last step, then by the one before, so each suffix is computed once.
 * It leaves almost no garbage, since a real-time JVM may never collect any.
 */
final class NoiseTermBuilder {
  /** Stands for the term of a schedule under which the plant outgrows a double. */
  private static final double LARGEST = 1e150;

  private final CostToGo recursion;
  private final Matrix noise;
  private final int size;

  /** For each step, which schedules send in it. */
  private final BitSet[] sending;

  private final int[] order;
  private final double[] terms;

  /** S_t for each step of the suffix in hand. */
  private final Matrix[] toGo;

  private int listed;

  private NoiseTermBuilder(Specification spec, Matrix noise, Subtree root, int steps) {
    recursion = new CostToGo(spec);
    this.noise = noise;
    size = spec.size;
    order = IntStream.range(0, Math.toIntExact(root.noiseTerms)).toArray();
    terms = new double[order.length];
    sending = new BitSet[steps];
    Arrays.setAll(sending, unused -> new BitSet(order.length));
    toGo = new Matrix[steps + 1];
    Arrays.setAll(toGo, unused -> new Matrix(size, size));
  }

  static NoiseTerms build(Specification spec, Subtree root, Matrix terminalCost) {
    int steps = root.remaining - root.quietSteps;
    if (spec.noise == null || steps <= 0) {
      return new NoiseTerms(root, new double[0]);
    }
    NoiseTermBuilder builder = new NoiseTermBuilder(spec, spec.noise, root, steps);
    root.forEach(steps, builder::list);
    builder.toGo[steps].put(0, 0, terminalCost);
    builder.split(steps, 0, builder.order.length, 0);
    return new NoiseTerms(root, builder.terms);
  }

  private void list(boolean[] sends) {
    for (int t = 0; t < sends.length; t++) {
      sending[t].set(listed, sends[t]);
    }
    listed++;
  }

  /** The schedules from {@code from} to {@code to} in the order agree from step t on. */
  private void split(int t, int from, int to, double laterTerms) {
    double sum = laterTerms;
    for (int i = 0; i < size; i++) {
      sum += Vectors.dot(noise.row(i), toGo[t].row(i), size);
    }
    if (t == 1) {
      for (int i = from; i < to; i++) {
        terms[order[i]] = sum < LARGEST ? Math.max(0, sum) : LARGEST;
      }
      return;
    }
    int middle = holdsFirst(t - 1, from, to);
    recursion.hold(toGo[t], toGo[t - 1]);
    if (from < middle) {
      split(t - 1, from, middle, sum);
    }
    if (middle < to) {
      recursion.send(toGo[t - 1]);
      split(t - 1, middle, to, sum);
    }
  }

  /** Sorts the schedules that hold in step t before the others, and returns where those start. */
  private int holdsFirst(int t, int from, int to) {
    int middle = from;
    for (int i = from; i < to; i++) {
      int schedule = order[i];
      if (!sending[t].get(schedule)) {
        order[i] = order[middle];
        order[middle++] = schedule;
      }
    }
    return middle;
  }
}
