package dev.retc.core.internal.tables;

import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.TerminalSet;
import dev.retc.core.internal.model.Timetable;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * The schedule trees of all phases and the memory that their tables will take.
 *
 * @param roots the tree of each phase
 * @param storage what is worth computing beforehand, and fits
 */
public record Footprint(List<Subtree> roots, Phase.Storage storage, long bytes) {

  /** Keeps the factors of any one phase within an array. */
  private static final long MOST_FACTOR_BYTES = Double.BYTES * (Integer.MAX_VALUE - 8L);

  /** Flat tables change a search's work, so whether there are any must not depend on the heap. */
  private static final long MOST_FLAT_BYTES = 16 << 20;

  /** A move spends its time in QPs, so only small trees have their factors stored for it too. */
  private static final long MOST_MOVE_FACTOR_BYTES = 4 << 20;

  /**
   * What the tables depend on besides the timetable.
   *
   * @param stageRows constraint rows in each step
   * @param terminalRows those at the end of the horizon, in all of a phase's problems together
   * @param noisy whether the schedules have noise terms
   * @param foreseen the entries of a preview in each step
   */
  public record Sizes(
      int states, int inputs, int stageRows, int terminalRows, boolean noisy, int foreseen) {
    public static Sizes of(Specification spec) {
      // Slacks split a row in two, and a reserve has the move's rows twice.
      int terminalRows =
          2 * rows(spec.terminals.aroundTarget)
              + (spec.unstable ? 5 : 3) * rows(spec.terminals.withTail);
      return new Sizes(
          spec.states,
          spec.inputs,
          spec.limits.rows(),
          terminalRows,
          spec.noise != null,
          spec.foreseen);
    }

    private static int rows(List<TerminalSet> sets) {
      return most(sets, set -> set.polytope.rows());
    }

    long moves(int steps) {
      return (steps + 1L) * inputs;
    }

    /** After the moves come a tail, the gauge and the slacks. */
    private long variables(int steps) {
      return moves(steps)
          + Math.max(2L * states, 16)
          + 2
          + Math.min(2L * stageRows, MoveRows.MOST_SLACKS);
    }

    /** A controller has a QP of two square matrices for each open fork, and three more. */
    long qpBytes(int steps, int forks) {
      return 2L * Double.BYTES * variables(steps) * variables(steps) * (forks + 3);
    }

    /** The most doubles in a phase's {@link Prediction}s and {@link ConstraintRows}. */
    long denseLength(int steps) {
      long size = (long) states + inputs;
      long known = size + (long) steps * foreseen;
      return denseLength(steps, size)
          + (foreseen > 0 ? denseLength(steps, known) + known * known : 0);
    }

    private long denseLength(int steps, long size) {
      long rows = 6L * steps * stageRows + terminalRows;
      return 6 * moves(steps) * (size + moves(steps)) + 2 * rows * (size + variables(steps));
    }
  }

  /** Builds the tables of all phases. */
  public Phase[] build(Specification spec) {
    return IntStream.range(0, roots.size())
        .mapToObj(phase -> new Phase(spec, phase, roots.get(phase), storage))
        .toArray(Phase[]::new);
  }

  /** Measures the tables without building them. Empty if they take more than the budget. */
  public static Optional<Footprint> of(Timetable timetable, Sizes sizes, long budget) {
    if (timetable.horizon() > Timetable.LONGEST_HORIZON) {
      return Optional.empty();
    }
    List<Subtree> roots;
    try {
      roots = ScheduleShapes.roots(timetable, sizes.inputs, 0);
      int quietSteps = sizes.noisy ? NoiseTerms.quietSteps(roots) : 0;
      roots = quietSteps == 0 ? roots : ScheduleShapes.roots(timetable, sizes.inputs, quietSteps);
    } catch (ScheduleShapes.TooLarge e) {
      return Optional.empty();
    }
    long bytes = 0;
    long flatBytes = 0;
    double factorBytes = 0;
    for (Subtree root : roots) {
      bytes +=
          Double.BYTES * sizes.denseLength(root.remaining)
              + (sizes.noisy ? NoiseTerms.bytes(root) : 0);
      factorBytes += (double) Double.BYTES * root.factorLength;
      flatBytes += ScheduleTable.bytes(root, sizes.states + sizes.inputs, sizes.inputs);
    }
    int steps = timetable.horizon();
    boolean flat = flatBytes <= MOST_FLAT_BYTES;
    bytes += (flat ? flatBytes : 0) + sizes.qpBytes(steps, most(roots, Subtree::mostForks));
    // Without factors, a controller keeps the columns along one path.
    long path =
        HoldColumns.bytes(sizes.moves(steps), sizes.moves(most(roots, root -> root.mostSends)));
    boolean forMoves = factorBytes <= Math.max(MOST_MOVE_FACTOR_BYTES, path);
    double stored = factorBytes + (forMoves ? factorBytes : path);
    boolean fits = factorBytes <= MOST_FACTOR_BYTES && stored <= budget - bytes;
    bytes += fits ? (long) stored : path;
    return bytes <= budget
        ? Optional.of(new Footprint(roots, new Phase.Storage(flat, fits, fits && forMoves), bytes))
        : Optional.empty();
  }

  private static <T> int most(List<T> items, ToIntFunction<T> count) {
    return items.stream().mapToInt(count).max().orElse(0);
  }

  /** For a timetable that does not fit, returns the longest horizon that does, or 0. */
  public static int longestHorizon(Timetable timetable, Sizes sizes, long budget) {
    int fits = timetable.shortestHorizon() - 1;
    int fails = Math.min(timetable.horizon(), Timetable.LONGEST_HORIZON + 1);
    while (fails - fits > 1) {
      int middle = (fits + fails) / 2;
      if (of(timetable.withHorizon(middle), sizes, budget).isPresent()) {
        fits = middle;
      } else {
        fails = middle;
      }
    }
    return fits < timetable.shortestHorizon() ? 0 : fits;
  }
}
