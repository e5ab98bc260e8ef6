package dev.retc.core.internal.model;

import dev.retc.core.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A controller's definition, checked for shape. Throughout, z = (x, w) with w the held input. It
 * has string constants, so the hot path reads its fields and calls none of its methods.
 */
public final class Specification {
  public final Timetable timetable;
  public final int states;
  public final int inputs;

  /** The length of z. */
  public final int size;

  public final boolean multiStep;
  public final long workLimit;
  public final int keepAlive;

  /** H = [A B; 0 I]: one step of z under a held input. */
  public final Matrix heldStep;

  /** W = [Q N; N' R]. */
  public final Matrix stageWeight;

  /** V: the covariance of what is added to z in a step, or null for the problem without noise. */
  public final @Nullable Matrix noise;

  /**
   * Whether disturbances are expected. A planned update then counts even if it repeats the held
   * input, since it will not by the time that it is sent.
   */
  public final boolean expectsDisturbances;

  /** K: the periodic controller sends Kz. */
  public final Matrix periodicGain;

  /** The constraints as they are, and as a steady state must keep them. */
  public final StageSets limits;

  public final StageSets steadyLimits;

  /** Whether plans keep a distance from the constraints, for disturbances. */
  public final boolean tightened;

  /** Whether recovery widens the state bounds along with the terminal set. */
  public final boolean stabilityFirst;

  /**
   * Whether the plant comes to no harm from any start: it is stable and has no state constraint.
   */
  public final boolean alwaysStarts;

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

  /** If there is one, the nearest θ is instead that with the least |this · (y − setpoint)|. */
  public final @Nullable Matrix setpointWeight;

  public final Origin origin;

  /** P_j and Z_j, for each j that the variant uses. */
  public final List<Matrix> terminalCosts = new ArrayList<>();

  public final List<Polytope> terminalSets = new ArrayList<>();

  /**
   * For each j, the E_j of an ellipsoid |E_j z| ≤ 1 that the terminal set also lies in; no rows if
   * none.
   */
  public final List<Matrix> terminalEllipsoids = new ArrayList<>();

  /**
   * For each phase, the terminal set around any steady state: a set of the deviation from it,
   * followed by its {@link SteadyState#position}.
   */
  public final List<Polytope> trackingSets = new ArrayList<>();

  private final Entries entries;

  public Specification(Entries entries) {
    timetable = entries.timetable();
    states = entries.matrix("B").rows();
    inputs = entries.matrix("B").columns();
    size = states + inputs;
    multiStep = entries.number("multi-step", 0) != 0;
    checkForm(entries);
    workLimit = (long) entries.number("work limit", Double.POSITIVE_INFINITY);
    keepAlive = (int) entries.number("keep-alive", 0);
    heldStep =
        Matrix.identity(size)
            .put(0, 0, entries.matrix("A", states, states))
            .put(0, states, entries.matrix("B"));
    stageWeight =
        new Matrix(size, size)
            .put(0, 0, entries.matrix("Q", states, states))
            .put(states, states, entries.matrix("R", inputs, inputs));
    if (entries.has("N")) {
      Matrix cross = entries.matrix("N", states, inputs);
      stageWeight.put(0, states, cross).put(states, 0, cross.transposed());
    }
    noise = entries.has("V") ? noise(entries) : null;
    periodicGain = entries.matrix("K", inputs, size);
    this.entries = entries;
    tightened = entries.has("tightening");
    stabilityFirst = entries.number("stability first", 0) != 0;
    expectsDisturbances = noise != null || tightened;
    limits = new StageSets(entries, new double[0]);
    steadyLimits = tightened ? new StageSets(entries, margins("tightening", 1).row(0)) : limits;
    alwaysStarts = limits.states.rows() == 0 && entries.matrix("A").diesOut();
    outputs = entries.has("C") ? entries.matrix("C").rows() : states;
    outputMap = entries.has("C") ? entries.matrix("C", outputs, states) : Matrix.identity(states);
    offsetFree = entries.has("L") && entries.matrix("L").rows() == size;
    observerGain =
        entries.has("C") ? entries.matrix("L", offsetFree ? size : states, outputs) : null;
    tracks = entries.has("S");
    steadyStates = tracks ? entries.matrix("S", size, inputs) : new Matrix(size, inputs);
    setpointGain = tracks ? entries.matrix("T", inputs, outputs) : new Matrix(inputs, outputs);
    setpointWeight = entries.has("Ry") ? entries.matrix("Ry", outputs, outputs) : null;
    origin = new Origin(entries, states, inputs, outputs);
    readTerminalIngredients();
  }

  private void checkForm(Entries given) {
    if (states == 0 || inputs == 0) {
      throw new IllegalArgumentException("the plant needs a state and an input");
    }
    if (timetable.periodic()
        && (timetable.variant() != 1
            || timetable.horizon() % timetable.phases() != 0
            || given.has("V"))) {
      throw new IllegalArgumentException(
          "a periodic schedule needs variant 1, a horizon that is a multiple of the base period, and no expected noise");
    }
    if (multiStep && timetable.variant() != 1) {
      throw new IllegalArgumentException("only variant 1 has a multi-step form");
    }
  }

  private void readTerminalIngredients() {
    for (int j = 0; j <= timetable.terminalIndex(timetable.phases() - 1); j++) {
      if (entries.has("E" + j) != entries.has("E0")) {
        throw new IllegalArgumentException(
            "every terminal set must have an ellipsoid, or none; sets 0 and " + j + " differ");
      }
      terminalEllipsoids.add(
          entries.has("E" + j) ? entries.matrix("E" + j, size, size) : new Matrix(0, size));
      terminalCosts.add(entries.matrix("P" + j, size, size));
      terminalSets.add(new Polytope(entries.halfSpaces("Z" + j, size)));
    }
    for (int phase = 0; phase < timetable.phases(); phase++) {
      boolean own = tightened || phase == timetable.terminalIndex(phase);
      trackingSets.add(own ? trackingSet(phase) : trackingSets.get(0));
      if (tightened) {
        // Refuses misshapen margins now, not when the tables are built.
        planned(phase);
      }
    }
  }

  /** Without a set of its own, Z_j scaled by 1 − gauge will do: Hz + h(gauge − ½) ≤ h/2. */
  private Polytope trackingSet(int phase) {
    boolean given = tightened || entries.has("Y" + phase);
    int length = given ? 2 * size : size;
    Matrix set =
        entries.halfSpaces(given ? "Y" + phase : "Z" + timetable.terminalIndex(phase), length);
    Matrix wide =
        new Matrix(set.rows(), 2 * size + 2).put(0, 0, set.block(0, 0, set.rows(), length));
    for (int i = 0; i < set.rows(); i++) {
      double bound = set.row(i)[length];
      wide.row(i)[2 * size] = given ? 0 : bound;
      wide.row(i)[2 * size + 1] = given ? bound : bound / 2;
    }
    return new Polytope(wide);
  }

  /** Returns the constraints that a plan must keep in each step of a phase's horizon. */
  public StageSets[] planned(int phase) {
    StageSets[] stages = new StageSets[timetable.steps(phase)];
    Arrays.fill(stages, limits);
    if (tightened) {
      Matrix margins = margins("tightening" + phase, stages.length);
      Arrays.setAll(stages, t -> new StageSets(entries, margins.row(t)));
    }
    return stages;
  }

  /**
   * Returns G with |G⁻¹θ|² the cost of being Sθ away. The ridge is for steady states that cost
   * nothing.
   */
  public Matrix steadyWhitening() {
    Matrix prices = terminalCosts.get(0).plus(1, stageWeight).congruence(steadyStates);
    for (int q = 0; q < inputs; q++) {
      prices.row(q)[q] = prices.row(q)[q] > 0 ? (1 + 1e-14) * prices.row(q)[q] : 1;
    }
    return prices.whitening();
  }

  private Matrix margins(String name, int steps) {
    return entries.matrix(name, steps, StageSets.count(entries));
  }

  private static Matrix noise(Entries entries) {
    Matrix b = entries.matrix("B");
    int size = b.rows() + b.columns();
    int given = entries.matrix("V").rows() == size ? size : b.rows();
    return new Matrix(size, size).put(0, 0, entries.matrix("V", given, given));
  }
}
