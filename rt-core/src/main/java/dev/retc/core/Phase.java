package dev.retc.core;

import org.jspecify.annotations.Nullable;

/** The tables for the steps with one value of k mod M. Immutable, so controllers share them. */
final class Phase {
  final int steps;
  final int terminalIndex;
  final long terminalLevel;

  /** The holds before the periodic controller, taking over at the end, first sends. */
  final int holdsAfterEnd;

  final Subtree root;
  final Prediction prediction;
  final ConstraintRows rows;
  final ConstraintRows softRows;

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
    holdsAfterEnd = terminalIndex == 0 ? 0 : spec.timetable.phases() - terminalIndex;
    terminalLevel = spec.timetable.terminalLevel(phase);
    RowCollector collected = new RowCollector(spec, steps, spec.terminalSets.get(terminalIndex));
    prediction = new Prediction(spec, steps, spec.terminalCosts.get(terminalIndex), collected);
    rows = collected.hard();
    softRows = collected.soft();
    factors = FactorBuilder.factors(root, prediction.changeOfMoves);
    table =
        tabulate
            ? new ScheduleTable(ListedSchedule.all(root, spec.timetable, terminalLevel), prediction)
            : null;
  }
}
