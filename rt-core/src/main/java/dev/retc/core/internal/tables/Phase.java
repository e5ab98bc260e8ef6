package dev.retc.core.internal.tables;

import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.Timetable;
import org.jspecify.annotations.Nullable;

/** The tables for the steps with one value of k mod M. Immutable, so controllers share them. */
public final class Phase {
  public final int steps;
  public final int terminalIndex;
  public final long terminalLevel;

  /** The holds before the periodic controller, taking over at the end, first sends. */
  public final int holdsAfterEnd;

  public final Subtree root;
  public final Prediction prediction;
  public final ConstraintRows rows;
  public final ConstraintRows softRows;

  /** See {@link FactorBuilder}. */
  public final double[] factors;

  public final NoiseTerms noise;

  /** Only for a small tree. */
  public final @Nullable ScheduleTable table;

  public Phase(Specification spec, int phase, Subtree root) {
    this(spec, phase, root, ScheduleTable.pays(root, spec.size()));
  }

  public Phase(Specification spec, int phase, Subtree root, boolean tabulate) {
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
    noise = NoiseTermBuilder.build(spec, root, spec.terminalCosts.get(terminalIndex));
    table =
        tabulate
            ? new ScheduleTable(
                ListedSchedule.all(root, spec.timetable, terminalLevel), prediction, noise)
            : null;
  }

  /** The bucket term and the noise term of a schedule in the tree. */
  public double costOf(Timetable timetable, boolean[] sends, long finalLevel) {
    return timetable.bucketCost(finalLevel) + (noise.least + noise.excessOf(sends));
  }
}
