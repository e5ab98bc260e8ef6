package dev.retc.core;

import java.util.ArrayList;
import java.util.List;

/** A controller's definition, checked for shape. Throughout, z = (x, w) with w the held input. */
final class Specification {
  final Timetable timetable;
  final int states;
  final int inputs;
  final boolean multiStep;
  final long workLimit;

  /** H = [A B; 0 I]: one step of z under a held input. */
  final Matrix heldStep;

  /** W = diag(Q, R). */
  final Matrix stageWeight;

  /** K: the periodic controller sends Kz. */
  final Matrix periodicGain;

  final Polytope stateSet;
  final Polytope inputSet;

  /** P_j and Z_j, for each j that the variant uses. */
  final List<Matrix> terminalCosts = new ArrayList<>();

  final List<Polytope> terminalSets = new ArrayList<>();

  Specification(Entries entries) {
    timetable = entries.timetable();
    states = entries.matrix("B").rows();
    inputs = entries.matrix("B").columns();
    if (states == 0 || inputs == 0) {
      throw new IllegalArgumentException("the plant needs a state and an input");
    }
    multiStep = entries.number("multi-step", 0) != 0;
    if (multiStep && timetable.variant() != 1) {
      throw new IllegalArgumentException("only variant 1 has a multi-step form");
    }
    workLimit = (long) entries.number("work limit", Double.POSITIVE_INFINITY);
    int size = states + inputs;
    heldStep =
        Matrix.identity(size)
            .put(0, 0, entries.matrix("A", states, states))
            .put(0, states, entries.matrix("B"));
    stageWeight =
        new Matrix(size, size)
            .put(0, 0, entries.matrix("Q", states, states))
            .put(states, states, entries.matrix("R", inputs, inputs));
    periodicGain = entries.matrix("K", inputs, size);
    stateSet = entries.polytope("X", states);
    inputSet = entries.polytope("U", inputs);
    for (int j = 0; j <= timetable.terminalIndex(timetable.phases() - 1); j++) {
      terminalCosts.add(entries.matrix("P" + j, size, size));
      terminalSets.add(entries.polytope("Z" + j, size));
    }
  }

  /** The length of z. */
  int size() {
    return states + inputs;
  }

  Footprint.Sizes sizes() {
    return new Footprint.Sizes(
        states,
        inputs,
        stateSet.rows() + inputSet.rows(),
        phase -> terminalSets.get(timetable.terminalIndex(phase)).rows());
  }
}
