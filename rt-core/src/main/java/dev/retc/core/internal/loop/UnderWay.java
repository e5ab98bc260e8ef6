package dev.retc.core.internal.loop;

import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Timetable;
import java.util.Arrays;

/**
 * The decisions that have been made but are not yet in force, oldest first. Under a delay of D
 * steps there are D − 1 of them between two decisions.
 */
final class UnderWay {
  /** A ring, with the oldest at {@link #first}. */
  private final double[][] updates;

  private final boolean[] sent = new boolean[Timetable.LONGEST_DELAY];
  private int first;
  private int count;

  UnderWay(int inputs) {
    updates = new double[sent.length][inputs];
  }

  /** Fills it with so many holds. */
  void reset(int length) {
    Arrays.fill(sent, false);
    count = length;
  }

  int count() {
    return count;
  }

  /** Returns the input that decision i leaves in force, given the one before it. Not a copy. */
  double[] after(int i, double[] before) {
    int at = (first + i) % sent.length;
    return sent[at] ? updates[at] : before;
  }

  /** Adds a decision, and lets the oldest act on the held input. */
  void pass(boolean transmit, double[] update, double[] held) {
    int at = (first + count) % sent.length;
    sent[at] = transmit;
    Vectors.copy(update, updates[at]);
    Vectors.copy(after(0, held), held);
    first = (first + 1) % sent.length;
  }
}
