package dev.retc.core.internal.tables;

/**
 * What noise adds to the expected cost of a tree's schedules: Σ trace(V S_t) over t = 1..N, where
 * z'S_t z is the schedule's cost from step t on without constraints.
 *
 * <p>Each branch of the tree has a <i>place</i>, which holds the least term below it. The root's is
 * 0, and a fork is followed by the places of its send and then by those of its hold.
 */
public final class NoiseTerms {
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
    return 2L * Double.BYTES * root.schedules;
  }

  private double fill(Subtree node, int place, double[] terms, int first) {
    double term = node.remaining == 0 ? terms[first] : Double.POSITIVE_INFINITY;
    if (node.send != null) {
      term = fill(node.send, afterSend(node, place), terms, first);
    }
    if (node.hold != null) {
      int next = first + (node.send == null ? 0 : (int) node.send.schedules);
      term = Math.min(term, fill(node.hold, afterHold(node, place), terms, next));
    }
    excess[place] = term;
    return term;
  }

  public static int afterSend(Subtree node, int place) {
    return node.hold == null ? place : place + 1;
  }

  public static int afterHold(Subtree node, int place) {
    return node.send == null ? place : place + 2 * (int) node.send.schedules;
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
