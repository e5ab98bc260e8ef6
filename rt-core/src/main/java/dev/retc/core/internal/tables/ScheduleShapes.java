package dev.retc.core.internal.tables;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Levels;
import dev.retc.core.internal.model.Timetable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the schedules worth searching, without listing them.
 *
 * <p>One more transmission never raises the plant's cost, so a schedule matters only if the bucket
 * has no room for another (with σ > 0: none that ends on the same level). One tree serves every
 * bucket level. A schedule belongs in it if it is maximal at the lowest level that admits it, which
 * an automaton over three levels decides:
 *
 * <ul>
 *   <li>{@code full}: the level when starting from a full bucket, which says what is admissible;
 *   <li>{@code low}: the level when starting with just enough for the prefix;
 *   <li>{@code spare}: the highest level that {@code low} could have after one more transmission.
 * </ul>
 *
 * <p>With a price on updates, one more can raise the cost, so every admissible schedule matters.
 */
final class ScheduleShapes {
  private record State(int remaining, long terminalLevel, long full, long low, long spare) {}

  /** Ends an enumeration that has met too many shapes. */
  static final class TooLarge extends Exception {
    private static final long serialVersionUID = 1;

    TooLarge() {
      super(null, null, false, false);
    }
  }

  /** Some tens of megabytes. Only a huge bucket on a long horizon has more. */
  private static final int MOST_SHAPES = 400_000;

  private final TokenBucket bucket;
  private final boolean rewarded;
  private final boolean priced;
  private final boolean periodic;
  private final int inputs;
  private final int quietSteps;

  private final Map<State, Optional<Subtree>> known = new HashMap<>();

  ScheduleShapes(Timetable timetable, int inputs, int quietSteps) {
    this.quietSteps = quietSteps;
    this.bucket = timetable.bucket();
    this.rewarded = timetable.bucketWeight() > 0;
    this.priced = timetable.sendCost() > 0;
    this.periodic = timetable.periodic();
    this.inputs = inputs;
  }

  /** Returns the tree of each phase. */
  static List<Subtree> roots(Timetable timetable, int inputs, int quietSteps) throws TooLarge {
    ScheduleShapes shapes = new ScheduleShapes(timetable, inputs, quietSteps);
    List<Subtree> roots = new ArrayList<>();
    for (int phase = 0; phase < timetable.phases(); phase++) {
      roots.add(shapes.root(timetable.steps(phase), timetable.terminalLevel(phase)));
    }
    return roots;
  }

  /** Returns the tree for a horizon that must end with at least {@code terminalLevel} tokens. */
  Subtree root(int steps, long terminalLevel) throws TooLarge {
    if (periodic) {
      return periodicChain(steps);
    }
    Subtree root = subtree(new State(steps, terminalLevel, bucket.size(), 0, Levels.NO_SPARE));
    if (root == null) {
      throw new IllegalStateException("a full bucket always admits a schedule");
    }
    return root;
  }

  /** The one schedule that sends every M steps, and would again just after the horizon. */
  private Subtree periodicChain(int steps) {
    Subtree node = Subtree.LEAF;
    for (int remaining = 1; remaining <= steps; remaining++) {
      boolean sends = remaining % bucket.basePeriod() == 0;
      node = new Subtree(remaining, sends ? node : null, sends ? null : node, inputs, quietSteps);
    }
    return node;
  }

  private @Nullable Subtree subtree(State state) throws TooLarge {
    if (Levels.refilled(bucket, state.full, state.remaining) < state.terminalLevel
        || state.spare == state.low
        || (!rewarded && alwaysHasRoom(state))) {
      return null;
    }
    if (state.remaining == 0) {
      return Subtree.LEAF;
    }
    Optional<Subtree> subtree = known.get(state);
    if (subtree == null) {
      if (known.size() > MOST_SHAPES) {
        throw new TooLarge();
      }
      subtree = Optional.ofNullable(branch(state));
      known.put(state, subtree);
    }
    return subtree.orElse(null);
  }

  private boolean alwaysHasRoom(State state) {
    long drain = state.remaining * (bucket.cost() - bucket.rate());
    return state.spare - drain >= state.terminalLevel;
  }

  private @Nullable Subtree branch(State state) throws TooLarge {
    Subtree send = bucket.allows(state.full) ? subtree(after(state, true)) : null;
    Subtree hold = subtree(after(state, false));
    if (send == null && hold == null) {
      return null;
    }
    return new Subtree(state.remaining, send, hold, inputs, quietSteps);
  }

  private State after(State state, boolean send) {
    if (priced) {
      return new State(
          state.remaining - 1,
          state.terminalLevel,
          bucket.next(state.full, send),
          0,
          Levels.NO_SPARE);
    }
    return new State(
        state.remaining - 1,
        state.terminalLevel,
        bucket.next(state.full, send),
        // A transmission that would overdraw means that the start was higher by just that much.
        Math.max(0, bucket.next(state.low, send)),
        send
            ? Levels.spareAfterSend(bucket, state.spare)
            : Levels.spareAfterHold(bucket, state.low, state.spare));
  }
}
