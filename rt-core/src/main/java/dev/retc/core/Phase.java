package dev.retc.core;

import org.jspecify.annotations.Nullable;

/** The tables for the steps with one value of k mod M. Immutable, so controllers share them. */
final class Phase {
  final int steps;
  final int terminalIndex;
  final long terminalLevel;
  final Subtree root;
  final Prediction prediction;
  final ConstraintRows rows;

  /** See {@link FactorBuilder}. */
  final double[] factors;

  /** Only for a small tree. */
  final @Nullable ScheduleTable table;

  Phase(Specification spec, int phase, Subtree root) {
    this(spec, phase, root, ScheduleTable.pays(root, spec.size()));
  }

  Phase(Specification spec, int phase, Subtree root, boolean tabulate) {
    this.root = root;
    steps = spec.timetable.steps(phase);
    terminalIndex = spec.timetable.terminalIndex(phase);
    terminalLevel = spec.timetable.terminalLevel(phase);
    ConstraintRows.Builder collected =
        new ConstraintRows.Builder(spec, steps, spec.terminalSets.get(terminalIndex));
    prediction = new Prediction(spec, steps, spec.terminalCosts.get(terminalIndex), collected);
    rows = new ConstraintRows(collected, prediction);
    factors = FactorBuilder.factors(root, prediction.changeOfMoves);
    table =
        tabulate
            ? new ScheduleTable(ListedSchedule.all(root, spec.timetable, terminalLevel), prediction)
            : null;
  }
}
