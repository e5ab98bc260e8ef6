package dev.retc.core.internal.tables;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What noise adds to the expected cost of a tree's schedules: Σ trace(V S_t) over t = 1..N, where
 * z'S_t z is the schedule's cost from step t on without constraints.
 *
 * <p>There is a term for each schedule. If that would be too many, the last steps are <i>quiet</i>:
 * the term is that of a horizon which ends before them.
 *
 * <p>Each branch of the tree has a <i>place</i>, which holds the least term below it. The root's is
 * 0, and a fork is followed by the places of its send and then by those of its hold.
 */
public final class NoiseTerms {
  /**
   * Over all phases: the most terms without quiet steps, which take 64 MB, and the most with them.
   */
  private static final long MOST_TERMS = 1 << 22;

  private static final long MOST_SHORTENED_TERMS = 1 << 19;

  /** The least term of all. The others are given as their excess over it. */
  public final double least;

  private final Subtree root;

  /** Empty without noise. */
  private final double[] excess;

  /** Takes the terms in the order of {@link Subtree#forEach}, or none. */
  NoiseTerms(Subtree root, double[] terms) {
    this.root = root;
    excess = new double[Math.max(0, 2 * terms.length - 1)];
    least = terms.length == 0 ? 0 : fill(root, 0, terms, 0);
    for (int i = 0; i < excess.length; i++) {
      excess[i] -= least;
    }
  }

  static long bytes(Subtree root) {
    return 2L * Double.BYTES * root.noiseTerms;
  }

  /** Returns how many steps of these trees must be quiet. It does not depend on the heap. */
  static int quietSteps(List<Subtree> roots) {
    if (roots.stream().mapToDouble(root -> root.schedules).sum() <= MOST_TERMS) {
      return 0;
    }
    // Goes down all trees in step, and counts the prefixes that lead to each shape.
    Map<Subtree, Long> prefixes = new HashMap<>();
    int remaining = roots.get(0).remaining + 1;
    while (prefixes.values().stream().mapToLong(Long::longValue).sum() <= MOST_SHORTENED_TERMS) {
      int next = --remaining;
      Map<Subtree, Long> longer = new HashMap<>();
      roots.stream()
          .filter(root -> root.remaining == next)
          .forEach(root -> longer.merge(root, 1L, Long::sum));
      prefixes.forEach(
          (node, count) ->
              Stream.of(node.send, node.hold)
                  .filter(Objects::nonNull)
                  .forEach(child -> longer.merge(child, count, Long::sum)));
      prefixes = longer;
    }
    return remaining + 1;
  }

  private double fill(Subtree node, int place, double[] terms, int first) {
    if (node.noiseTerms == 1) {
      excess[place] = terms[first];
      return terms[first];
    }
    double term = Double.POSITIVE_INFINITY;
    if (node.send != null) {
      term = fill(node.send, afterSend(node, place), terms, first);
    }
    if (node.hold != null) {
      int next = first + (node.send == null ? 0 : (int) node.send.noiseTerms);
      term = Math.min(term, fill(node.hold, afterHold(node, place), terms, next));
    }
    excess[place] = term;
    return term;
  }

  public static int afterSend(Subtree node, int place) {
    return node.hold == null || node.noiseTerms == 1 ? place : place + 1;
  }

  public static int afterHold(Subtree node, int place) {
    return node.send == null || node.noiseTerms == 1
        ? place
        : place + 2 * (int) node.send.noiseTerms;
  }

  /** Whether there is any noise. */
  public boolean exist() {
    return excess.length > 0;
  }

  /** The least excess among the schedules below a place. */
  public double excessAt(int place) {
    return exist() ? excess[place] : 0;
  }

  /** A schedule's excess. Under noise it is infinite for one that is not in the tree. */
  public double excessOf(boolean[] sends) {
    Subtree node = root;
    int place = 0;
    for (int t = 0; exist() && t < root.remaining; t++) {
      place = sends[t] ? afterSend(node, place) : afterHold(node, place);
      Subtree next = sends[t] ? node.send : node.hold;
      if (next == null) {
        return Double.POSITIVE_INFINITY;
      }
      node = next;
    }
    return excessAt(place);
  }
}
