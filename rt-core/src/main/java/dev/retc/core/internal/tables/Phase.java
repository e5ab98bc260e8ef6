package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Aim;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.StageSets;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.model.TerminalSet;
import dev.retc.core.internal.model.Timetable;
import java.util.stream.Stream;

/** The tables for the steps with one value of k mod M. Immutable, so controllers share them. */
public final class Phase {
  public final int steps;
  public final int terminalIndex;
  public final long terminalLevel;
  public final Matrix terminalCost;

  /** The holds before the periodic controller, taking over at the end, first sends. */
  public final int holdsAfterEnd;

  public final Subtree root;

  /** What a plan must keep in each step. */
  public final StageSets[] stages;

  /** The paper's problem. Around the origin it needs fewer rows than around any steady state. */
  private final Problem aroundOrigin;

  private final Problem aroundTarget;

  /** The problem with the steady state as a variable, and the same with slacks. */
  public final Problem move;

  public final Problem softened;

  /** The same two for a preview that changes. They have as many variables. */
  private final Problem previewed;

  private final Problem previewedSoftened;

  /** The cost of moving a typical signal to its bound, which gives the scale of the problem. */
  public final double typicalCost;

  /** A QP that expects loss has a further variable for each change of an input. */
  private final int changeVariables;

  /** What is computed beforehand. Only the flat table changes how a search goes. */
  public record Storage(boolean table, boolean factors, boolean factorsOfMoves) {}

  public Phase(Specification spec, int phase, Subtree root, Storage storage) {
    this.root = root;
    Timetable timetable = spec.timetable;
    steps = timetable.steps(phase);
    terminalIndex = timetable.terminalIndex(phase);
    terminalLevel = timetable.terminalLevel(phase);
    terminalCost = spec.terminals.costs.get(phase);
    holdsAfterEnd = terminalIndex == 0 ? 0 : timetable.phases() - terminalIndex;
    stages = spec.planned(phase);
    changeVariables = spec.loss > 0 ? steps * spec.inputs : 0;

    Signals signals = new Signals(spec);
    Prediction prediction = new Prediction(spec, phase, Prediction.Kind.TO_AIM, signals);
    NoiseTerms noise = NoiseTermBuilder.build(spec, root, terminalCost);
    Objective objective = new Objective(spec, phase, root, prediction, noise, storage);
    TerminalSet plain = spec.terminals.aroundOrigin.get(phase);
    TerminalSet anywhere = spec.terminals.aroundTarget.get(phase);
    aroundOrigin = new Problem(objective, signals.toAim(stages, plain), plain);
    aroundTarget = new Problem(objective, signals.toAim(stages, anywhere), anywhere);
    typicalCost = signals.typicalCost(plain);

    Objective ofMove = objective;
    if (spec.moves) {
      signals = new Signals(spec);
      prediction = new Prediction(spec, phase, Prediction.Kind.MOVE, signals);

      ofMove = new Objective(spec, phase, root, prediction, noise, storage);
    }
    TerminalSet withTail = spec.terminals.withTail.get(phase);
    MoveRows rows = new MoveRows(spec, signals, withTail, typicalCost);
    move = new Problem(ofMove, rows.hard(stages), withTail);
    softened = new Problem(ofMove, rows.softened(), withTail);

    if (spec.foreseen == 0) {
      previewed = move;
      previewedSoftened = softened;
      return;
    }
    signals = new Signals(spec);
    Objective ofPreview =
        new Objective(objective, new Prediction(spec, phase, Prediction.Kind.PREVIEW, signals));
    rows = new MoveRows(spec, signals, withTail, typicalCost);
    previewed = new Problem(ofPreview, rows.hard(stages), withTail);
    previewedSoftened = new Problem(ofPreview, rows.softened(), withTail);
  }

  public Problem move(Aim aim) {
    return aim.foresees ? previewed : move;
  }

  public Problem softened(Aim aim) {
    return aim.foresees ? previewedSoftened : softened;
  }

  /** The paper's problem, to be posed around this aim. */
  public Problem around(SteadyState aim) {
    return aim.isShifted() ? aroundTarget : aroundOrigin;
  }

  /** All its problems, for sizing a workspace. */
  public Stream<Problem> problems() {
    return Stream.of(aroundOrigin, aroundTarget, move, softened, previewed, previewedSoftened);
  }

  public int mostVariables() {
    return softened.rows.variables + changeVariables;
  }
}
