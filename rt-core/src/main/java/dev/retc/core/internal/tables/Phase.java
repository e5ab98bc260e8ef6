package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Polytope;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import dev.retc.core.internal.model.SteadyState;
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

  /** What a plan must keep in each step, and its terminal set around any target. */
  public final StageSets[] stages;

  public final Polytope trackingSet;
  public final Matrix ellipsoid;

  /** The constraints around the origin, around another target, and around whichever suits. */
  public final ConstraintRows rows;

  public final ConstraintRows trackingRows;
  public final FreeTargetRows freeTarget;

  /** See {@link SoftRows}. */
  public final ConstraintRows softRows;

  /** See {@link FactorBuilder}. Without them, a search computes its columns on the way down. */
  public final double @Nullable [] factors;

  public final NoiseTerms noise;

  /** Only for a small tree. */
  public final @Nullable ScheduleTable table;

  /** How much is computed beforehand. */
  public enum Storage {
    NOTHING,
    FACTORS,
    /** The factors, and a flat table if the tree is small. */
    ALL
  }

  public Phase(Specification spec, int phase, Subtree root, Storage storage) {
    this.root = root;
    steps = spec.timetable.steps(phase);
    terminalIndex = spec.timetable.terminalIndex(phase);
    holdsAfterEnd = terminalIndex == 0 ? 0 : spec.timetable.phases() - terminalIndex;
    terminalLevel = spec.timetable.terminalLevel(phase);
    ellipsoid = spec.terminalEllipsoids.get(terminalIndex);
    RowCollector horizon = new RowCollector(spec, ellipsoid);
    prediction = new Prediction(spec, steps, spec.terminalCosts.get(terminalIndex), horizon);
    stages = spec.planned(phase);
    trackingSet = spec.trackingSets.get(phase);
    trackingRows = horizon.hard(stages, trackingSet);
    rows =
        spec.tightened ? trackingRows : horizon.hard(stages, spec.terminalSets.get(terminalIndex));
    double typicalCost = horizon.typicalCost(spec.terminalSets.get(terminalIndex));
    freeTarget = new FreeTargetRows(spec, horizon, stages, trackingSet, typicalCost);
    softRows = SoftRows.build(spec, horizon, trackingSet, typicalCost);
    factors = storage == Storage.NOTHING ? null : FactorBuilder.factors(root, prediction);
    noise = NoiseTermBuilder.build(spec, root, spec.terminalCosts.get(terminalIndex));
    table =
        storage == Storage.ALL && ScheduleTable.pays(root, spec.size)
            ? new ScheduleTable(
                ListedSchedule.all(root, spec.timetable, terminalLevel), prediction, noise)
            : null;
  }

  /** The origin needs fewer rows than a target that may be anywhere. */
  public ConstraintRows rowsAround(SteadyState target) {
    return target.isShifted() ? trackingRows : rows;
  }

  /** The most rows in any of its sets of constraints. */
  public int mostRows() {
    return Math.max(
        Math.max(rows.count, trackingRows.count), Math.max(freeTarget.rows.count, softRows.count));
  }

  /** The most variables in any of its problems. */
  public int mostVariables() {
    return Math.max(freeTarget.rows.variables, softRows.variables);
  }

  /** The bucket term and the noise term of a schedule in the tree. */
  public double costOf(Timetable timetable, boolean[] sends, long finalLevel) {
    return timetable.bucketCost(finalLevel) + (noise.least + noise.excessOf(sends));
  }
}
