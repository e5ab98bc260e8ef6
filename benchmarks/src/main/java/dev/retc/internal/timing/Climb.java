package dev.retc.internal.timing;

import dev.retc.internal.design.Design;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * Keeps the few states that take a solver the most effort, and climbs from them by random steps.
 */
public final class Climb {
  private static final int CLIMBERS = 8;

  private record Found(State state, long effort) {}

  private final Neighbours neighbours;
  private final ToLongFunction<State> effort;
  private final List<Found> slowest = new ArrayList<>();

  /** The effort is negative for a state that does not count. */
  public Climb(Design design, ToLongFunction<State> effort) {
    this(new Neighbours(design), effort);
  }

  Climb(Neighbours neighbours, ToLongFunction<State> effort) {
    this.neighbours = neighbours;
    this.effort = effort;
  }

  public void offer(State state) {
    keep(new Found(state, effort.applyAsLong(state)));
  }

  /** Tries one step, mostly from one of the slowest. Returns false if there is no state yet. */
  public boolean step() {
    if (slowest.isEmpty()) {
      return false;
    }
    int index =
        Math.min(
            neighbours.random.nextInt(slowest.size()), neighbours.random.nextInt(slowest.size()));
    State to = neighbours.of(slowest.get(index).state);
    Found found = new Found(to, effort.applyAsLong(to));
    if (found.effort >= slowest.get(index).effort) {
      slowest.remove(index);
      keep(found);
    }
    return true;
  }

  private void keep(Found found) {
    if (found.effort >= 0) {
      slowest.add(found);
      slowest.sort(Comparator.comparingLong(Found::effort).reversed());
      slowest.subList(Math.min(CLIMBERS, slowest.size()), slowest.size()).clear();
    }
  }

  /** From the slowest on. */
  public List<State> states() {
    return slowest.stream().map(Found::state).toList();
  }
}
