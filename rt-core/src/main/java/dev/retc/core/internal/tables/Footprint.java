package dev.retc.core.internal.tables;

import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.Timetable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * The schedule trees of all phases and the memory that their tables will take.
 *
 * @param roots the tree of each phase
 * @param storage whether the factors of the trees fit
 */
public record Footprint(List<Subtree> roots, Phase.Storage storage, long bytes) {
  /** Bounds the depth of the recursion that builds the tables. */
  static final int LONGEST_HORIZON = 250;

  /** The share of the heap that tables may take. The rest is for the collector and the caller. */
  private static final double HEAP_SHARE = 0.6;

  /** Keeps the factors of any one phase within an array. */
  private static final long MOST_FACTOR_BYTES = Double.BYTES * (Integer.MAX_VALUE - 8L);

  /** Each has a place in an array of noise terms. */
  private static final long MOST_NOISY_SCHEDULES = 1 << 29;

  /**
   * Measures the tables without building them.
   *
   * @throws TooLong if they do not fit in a heap of {@code heap} bytes
   */
  public static Footprint of(Timetable timetable, Sizes sizes, long heap) throws TooLong {
    long budget = (long) (HEAP_SHARE * heap);
    return measure(timetable, sizes, budget).orElseThrow(() -> refusal(timetable, sizes, budget));
  }

  /**
   * What the tables depend on besides the timetable.
   *
   * @param stageRows constraint rows in each step
   * @param terminalRows constraint rows at the end of each phase's horizon
   * @param noisy whether the schedules have noise terms
   */
  public record Sizes(
      int states, int inputs, int stageRows, IntToLongFunction terminalRows, boolean noisy) {
    public static Sizes of(Specification spec) {
      return new Sizes(
          spec.states,
          spec.inputs,
          spec.limits.rows(),
          phase -> spec.trackingSets.get(phase).rows(),
          spec.noise != null);
    }

    /** A controller has a QP of two square matrices for each open fork, and two more. */
    long qpBytes(long moves, int forks) {
      long variables = moves + inputs + Math.min(2L * stageRows, SoftRows.MOST_SLACKS);
      return 2L * Double.BYTES * variables * variables * (forks + 2);
    }

    /** The doubles in a {@link Prediction} and its {@link ConstraintRows}. */
    long denseLength(int phase, int steps) {
      long moves = (long) steps * inputs;
      long rows = (long) steps * stageRows + terminalRows.applyAsLong(phase);
      long size = (long) states + inputs;
      // Three hard sets, and a soft one that splits a row in two at most and has slacks.
      long hard = 3 * rows * 2 * (size + moves + inputs);
      long soft = 2 * rows * 2 * (size + moves + Math.min(2L * stageRows, SoftRows.MOST_SLACKS));
      return 3 * moves * (size + moves) + hard + soft + size * size;
    }
  }

  /** Builds the tables of all phases. */
  public Phase[] build(Specification spec) {
    return IntStream.range(0, roots.size())
        .mapToObj(phase -> new Phase(spec, phase, roots.get(phase), storage))
        .toArray(Phase[]::new);
  }

  /** The tables do not fit. */
  public static final class TooLong extends Exception {
    private static final long serialVersionUID = 1;

    /** The longest horizon that fits, or 0. */
    public final int longestHorizon;

    TooLong(String message, int longestHorizon) {
      super(message);
      this.longestHorizon = longestHorizon;
    }
  }

  private static Optional<Footprint> measure(Timetable timetable, Sizes sizes, long budget) {
    if (timetable.horizon() > LONGEST_HORIZON) {
      return Optional.empty();
    }
    List<Subtree> roots = new ArrayList<>();
    ScheduleShapes shapes = new ScheduleShapes(timetable, sizes.inputs);
    long bytes = 0;
    double factorBytes = 0;
    try {
      for (int phase = 0; phase < timetable.phases() && bytes <= budget; phase++) {
        int steps = timetable.steps(phase);
        Subtree root = shapes.root(steps, timetable.terminalLevel(phase));
        roots.add(root);
        if (sizes.noisy && root.schedules > MOST_NOISY_SCHEDULES) {
          return Optional.empty();
        }
        bytes +=
            Double.BYTES * sizes.denseLength(phase, steps)
                + (sizes.noisy ? NoiseTerms.bytes(root) : 0);
        factorBytes +=
            (double) Double.BYTES * root.factorLength
                + ScheduleTable.bytes(root, sizes.states + sizes.inputs, sizes.inputs);
      }
    } catch (ScheduleShapes.TooLarge e) {
      return Optional.empty();
    }
    long moves = (long) timetable.horizon() * sizes.inputs;
    bytes += sizes.qpBytes(moves, roots.stream().mapToInt(Subtree::mostForks).max().orElse(0));
    if (factorBytes <= Math.min(MOST_FACTOR_BYTES, budget - bytes)) {
      return Optional.of(new Footprint(roots, Phase.Storage.ALL, bytes + (long) factorBytes));
    }
    // Without factors, a controller keeps the columns along one path.
    bytes += HoldColumns.bytes(moves, (long) mostSends(roots) * sizes.inputs);
    return bytes <= budget
        ? Optional.of(new Footprint(roots, Phase.Storage.NOTHING, bytes))
        : Optional.empty();
  }

  private static int mostSends(List<Subtree> roots) {
    return roots.stream().mapToInt(root -> root.mostSends).max().orElse(0);
  }

  private static TooLong refusal(Timetable timetable, Sizes sizes, long budget) {
    int fits = timetable.shortestHorizon() - 1;
    int fails = Math.min(timetable.horizon(), LONGEST_HORIZON + 1);
    while (fails - fits > 1) {
      int middle = (fits + fails) / 2;
      if (measure(timetable.withHorizon(middle), sizes, budget).isPresent()) {
        fits = middle;
      } else {
        fails = middle;
      }
    }
    int longest = fits < timetable.shortestHorizon() ? 0 : fits;
    String cause =
        fails > LONGEST_HORIZON
            ? " is beyond the limit of " + LONGEST_HORIZON
            : " needs more than the "
                + (budget >> 20)
                + " MB that this heap has for its tables"
                + (sizes.noisy ? ", which hold a noise term for each schedule" : "");
    String mend = longest == 0 ? "no horizon fits" : "the longest horizon that fits is " + longest;
    return new TooLong("horizon " + timetable.horizon() + cause + "; " + mend, longest);
  }
}
