package dev.retc.core.internal.tables;

import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The shape of the schedules that can follow a prefix. Many prefixes share one shape, so the shapes
 * of a tree with millions of nodes take kilobytes. Only the factors are stored for each node.
 */
public final class Subtree {
  /** The end of the horizon. */
  static final Subtree LEAF = new Subtree(0, null, null, 0, 0);

  private static final long COUNTLESS = 1L << 50;

  /** A walk may leave this many more forks open than one that sends first. Each keeps a QP. */
  private static final int MOST_HOLDS_FIRST = 24;

  /** Steps still to decide. */
  public final int remaining;

  public final @Nullable Subtree send;
  public final @Nullable Subtree hold;

  /** Like the lengths below, it stops at a number that no table reaches. */
  public final long schedules;

  /** The schedules that differ before the quiet steps, and so in their {@link NoiseTerms}. */
  final long noiseTerms;

  final int quietSteps;

  public final int mostSends;

  /** The most sends in one schedule that could have been holds. */
  public final int mostChoices;

  /** Factors are stored in pre-order: this node's hold, the hold subtree, the send subtree. */
  public final long sendOffset;

  final long factorLength;

  Subtree(
      int remaining, @Nullable Subtree send, @Nullable Subtree hold, int inputs, int quietSteps) {
    this.remaining = remaining;
    this.send = send;
    this.hold = hold;
    this.quietSteps = quietSteps;
    schedules = remaining == 0 ? 1 : sum(send, hold, node -> node.schedules);
    noiseTerms = remaining <= quietSteps ? 1 : sum(send, hold, node -> node.noiseTerms);
    mostSends = Math.max(send == null ? 0 : send.mostSends + 1, hold == null ? 0 : hold.mostSends);
    mostChoices =
        Math.max(
            send == null ? 0 : send.mostChoices + (hold == null ? 0 : 1),
            hold == null ? 0 : hold.mostChoices);
    // A hold adds a column for each input, from its own row down to the last.
    long columns = (long) inputs * remaining * inputs - inputs * (inputs - 1L) / 2;
    sendOffset = hold == null ? 0 : columns + hold.factorLength;
    factorLength = Math.min(COUNTLESS, sendOffset + (send == null ? 0 : send.factorLength));
  }

  private static long sum(
      @Nullable Subtree send, @Nullable Subtree hold, ToLongFunction<Subtree> count) {
    return Math.min(
        COUNTLESS,
        (send == null ? 0 : count.applyAsLong(send))
            + (hold == null ? 0 : count.applyAsLong(hold)));
  }

  /** The most forks that a walk from here may leave open at once. */
  public int mostForks() {
    return (int) Math.min(schedules - 1, Math.min(remaining, mostChoices + MOST_HOLDS_FIRST));
  }

  /** Calls the visitor with each schedule below, sends first, in an array that it reuses. */
  public void forEach(Consumer<boolean[]> visitor) {
    forEach(remaining, visitor);
  }

  /** The same for the schedules' first steps. */
  void forEach(int steps, Consumer<boolean[]> visitor) {
    forEach(new boolean[steps], 0, visitor);
  }

  private void forEach(boolean[] sends, int t, Consumer<boolean[]> visitor) {
    if (t == sends.length) {
      visitor.accept(sends);
      return;
    }
    if (send != null) {
      sends[t] = true;
      send.forEach(sends, t + 1, visitor);
    }
    if (hold != null) {
      sends[t] = false;
      hold.forEach(sends, t + 1, visitor);
    }
  }
}
