package dev.retc.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A controller's definition, checked for shape. Throughout, z = (x, w) with w the held input. */
final class Specification {
  final Timetable timetable;
  final int states;
  final int inputs;
  final boolean multiStep;
  final long workLimit;
  final int keepAlive;

  /** H = [A B; 0 I]: one step of z under a held input. */
  final Matrix heldStep;

  /** W = diag(Q, R). */
  final Matrix stageWeight;

  /** K: the periodic controller sends Kz. */
  final Matrix periodicGain;

  final Polytope stateSet;
  final Polytope inputSet;

  /** The limits on u_t − u_{t−1}. */
  final Polytope changeSet;

  final int rowsPerStep;

  /** C and its rows; the identity if the state is measured. */
  final Matrix outputMap;

  final int outputs;

  /** L, with a row for each state and, if offset-free, for each input's load. */
  final @Nullable Matrix observerGain;

  final boolean offsetFree;

  /** Whether there are steady states (x, u) = Sθ, and the θ = Ty nearest a setpoint. */
  final boolean tracks;

  final Matrix steadyStates;
  final Matrix setpointGain;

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
    keepAlive = (int) entries.number("keep-alive", 0);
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
    changeSet = entries.polytope("D", inputs);
    rowsPerStep = stateSet.rows() + inputSet.rows() + changeSet.rows();
    outputs = entries.has("C") ? entries.matrix("C").rows() : states;
    outputMap = entries.has("C") ? entries.matrix("C", outputs, states) : Matrix.identity(states);
    offsetFree = entries.has("L") && entries.matrix("L").rows() == size;
    observerGain =
        entries.has("C") ? entries.matrix("L", offsetFree ? size : states, outputs) : null;
    tracks = entries.has("S");
    steadyStates = tracks ? entries.matrix("S", size, inputs) : new Matrix(size, inputs);
    setpointGain = tracks ? entries.matrix("T", inputs, outputs) : new Matrix(inputs, outputs);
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
        rowsPerStep,
        phase -> terminalSets.get(timetable.terminalIndex(phase)).rows());
  }
}
