package dev.retc.core.internal.model;

import dev.retc.core.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A controller's definition, checked for shape. Throughout, z = (x, w) with w the held input. */
public final class Specification {
  public final Timetable timetable;
  public final int states;
  public final int inputs;
  public final boolean multiStep;
  public final long workLimit;
  public final int keepAlive;

  /** H = [A B; 0 I]: one step of z under a held input. */
  public final Matrix heldStep;

  /** W = diag(Q, R). */
  public final Matrix stageWeight;

  /** V: the covariance of what is added to z in a step, or null for the problem without noise. */
  public final @Nullable Matrix noise;

  /** K: the periodic controller sends Kz. */
  public final Matrix periodicGain;

  public final Polytope stateSet;
  public final Polytope inputSet;

  /** The limits on u_t − u_{t−1}. */
  public final Polytope changeSet;

  public final int rowsPerStep;

  /** C and its rows; the identity if the state is measured. */
  public final Matrix outputMap;

  public final int outputs;

  /** L, with a row for each state and, if offset-free, for each input's load. */
  public final @Nullable Matrix observerGain;

  public final boolean offsetFree;

  /** Whether there are steady states (x, u) = Sθ, and the θ = Ty nearest a setpoint. */
  public final boolean tracks;

  public final Matrix steadyStates;
  public final Matrix setpointGain;

  /** P_j and Z_j, for each j that the variant uses. */
  public final List<Matrix> terminalCosts = new ArrayList<>();

  public final List<Polytope> terminalSets = new ArrayList<>();

  public Specification(Entries entries) {
    timetable = entries.timetable();
    states = entries.matrix("B").rows();
    inputs = entries.matrix("B").columns();
    if (states == 0 || inputs == 0) {
      throw new IllegalArgumentException("the plant needs a state and an input");
    }
    multiStep = entries.number("multi-step", 0) != 0;
    if (timetable.periodic()
        && (timetable.variant() != 1
            || timetable.horizon() % timetable.phases() != 0
            || entries.has("V"))) {
      throw Errors.periodic();
    }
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
    noise = entries.has("V") ? noise(entries) : null;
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

  private static Matrix noise(Entries entries) {
    Matrix b = entries.matrix("B");
    int size = b.rows() + b.columns();
    int given = entries.matrix("V").rows() == size ? size : b.rows();
    return new Matrix(size, size).put(0, 0, entries.matrix("V", given, given));
  }

  /**
   * Whether disturbances are expected. A planned update then counts even if it repeats the held
   * input, since it will not by the time that it is sent.
   */
  public boolean expectsDisturbances() {
    return noise != null;
  }

  /** The length of z. */
  public int size() {
    return states + inputs;
  }
}
