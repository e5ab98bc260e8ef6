package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Polytope;
import dev.retc.core.internal.model.Specification;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The constraints for recovery. The first further variable widens the terminal set, and each of the
 * others one bound on the state, over the whole horizon. Input and rate limits stay hard.
 *
 * <p>With stability first, the first variable widens them all. A widened terminal set is still
 * invariant, so the next step needs no more.
 */
public final class SoftRows {
  /** The index of the terminal set's slack among the further variables. */
  public static final int TERMINAL = 0;

  /** Beyond this many bounds, some share a slack. */
  static final int MOST_SLACKS = 256;

  /**
   * Doubling the terminal set costs this many times what moving a typical signal to its bound does.
   * Stiffer sets were seen to take longer to get back to.
   */
  private static final double TERMINAL_STIFFNESS = 3;

  /** The same for a state bound: so much that the plant's cost hardly counts beside it. */
  private static final double BOUND_STIFFNESS = 1e6;

  private SoftRows() {}

  static ConstraintRows build(
      Specification spec, RowCollector horizon, Polytope terminalSet, double typicalCost) {
    int moves = horizon.moves();
    List<Row> rows = new ArrayList<>();
    int slacks = 0;
    for (int t = 0; t < horizon.steps(); t++) {
      int bound = 0;
      for (Row row : horizon.stateRows(spec.limits, t)) {
        for (Row side : sides(row)) {
          int slack = spec.stabilityFirst ? TERMINAL : TERMINAL + 1 + bound++ % MOST_SLACKS;
          slacks = Math.max(slacks, slack);
          // What no input reaches cannot be helped, and must not excuse later steps.
          if (row.length() > 0) {
            rows.add(softened(side, moves, slack, typicalCost));
          }
        }
      }
      rows.addAll(horizon.inputRows(spec.limits, t));
    }
    for (Row row : horizon.terminalRows(terminalSet)) {
      sides(row).forEach(side -> rows.add(softened(side, moves, TERMINAL, typicalCost)));
    }
    double[] widening = new double[slacks + 1];
    widening[TERMINAL] = 1 / Math.sqrt(TERMINAL_STIFFNESS * typicalCost);
    return new ConstraintRows(rows, horizon.ellipsoid().with(new Matrix(0, 0), widening));
  }

  private static List<Row> sides(Row row) {
    return Stream.of(row.side(false), row.side(true))
        .filter(side -> Double.isFinite(side.nearerBound()))
        .toList();
  }

  private static Row softened(Row side, int moves, int slack, double typicalCost) {
    double price = typicalCost * (slack == TERMINAL ? TERMINAL_STIFFNESS : BOUND_STIFFNESS);
    double bound = Double.isFinite(side.upper()) ? side.upper() : side.lower();
    return side.with(moves + slack, -bound / Math.sqrt(price));
  }
}
