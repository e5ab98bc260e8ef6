package dev.retc.core.internal.model;

import dev.retc.core.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A controller's definition, checked for shape. Throughout, z = (x, w) with w the held input. It
 * has string constants, so the hot path reads its fields and calls none of its methods.
 */
public final class Specification {
  /** Rounding can push the poles of a chain of integrators nearly this far out. */
  private static final double LEAST_GROWTH = 1.0001;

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

  /** The share of updates that plans expect to lose. */
  public final double loss;

  /** Whether there is a noise term, or there are margins for errors. */
  public final boolean expectsDisturbances;

  public final Terminals terminals;

  /** The constraints as they are, and as a steady state must keep them. */
  public final StageSets limits;

  public final StageSets steadyLimits;

  /** Whether plans keep margins for bounded errors. The input's margins cover any load. */
  public final boolean hasMargins;

  /** The size of the plant's largest pole, and whether that is clearly above 1. */
  public final double growth;

  public final boolean unstable;

  /** Whether recovery widens the state bounds along with the terminal set. */
  public final boolean stabilityFirst;

  /** Whether the plant is stable and has no state constraint, so that no start can harm it. */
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

  public final Disturbances disturbances;

  /** The entries that each step has in an {@link Aim#future}, or 0 if plans see no preview. */
  public final int foreseen;

  /** Whether a plan may choose its steady state. */
  public final boolean moves;

  /** P_0 + W, as a weight on θ: the cost of being that far from a steady state. */
  public final Matrix steadyWeight;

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
    noise = noise(entries);
    loss = entries.number("loss", 0);
    this.entries = entries;
    hasMargins = entries.has("tightening");
    growth = entries.matrix("A").spectralRadius();
    unstable = growth > LEAST_GROWTH;
    stabilityFirst = entries.number("stability first", unstable ? 1 : 0) != 0;
    expectsDisturbances = noise != null || hasMargins;
    limits = new StageSets(entries, new double[0]);
    steadyLimits = hasMargins ? new StageSets(entries, margins("tightening", 1).row(0)) : limits;
    alwaysStarts = limits.states.rows() == 0 && growth < 1 - 1e-10;
    outputMap = entries.has("C") ? entries.withColumns("C", states) : Matrix.identity(states);
    outputs = outputMap.rows();
    offsetFree = entries.has("L") && entries.matrix("L").rows() == size;
    observerGain =
        entries.has("C") ? entries.matrix("L", offsetFree ? size : states, outputs) : null;
    tracks = entries.has("S");
    steadyStates = tracks ? entries.matrix("S", size, inputs) : new Matrix(size, inputs);
    setpointGain = tracks ? entries.matrix("T", inputs, outputs) : new Matrix(inputs, outputs);
    setpointWeight = entries.has("Ry") ? entries.matrix("Ry", outputs, outputs) : null;
    disturbances = new Disturbances(entries, states, size);
    foreseen = entries.has("preview") ? inputs + disturbances.count : 0;
    origin = new Origin(entries, states, inputs, outputs, disturbances.count);
    terminals = new Terminals(this, entries);
    moves = terminals.allowMoves();
    steadyWeight = steadyWeight();
    // Refuses misshapen margins now, not when the tables are built.
    IntStream.range(0, hasMargins ? timetable.phases() : 0).forEach(this::planned);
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
    if ((given.has("Bd") || given.has("preview")) && !given.has("S")) {
      throw new IllegalArgumentException("disturbances and a preview need the steady states");
    }
    if (given.number("loss", 0) >= 1) {
      throw new IllegalArgumentException("the expected loss must be below 1");
    }
    if (multiStep && timetable.variant() != 1) {
      throw new IllegalArgumentException("only variant 1 has a multi-step form");
    }
  }

  /** Returns the constraints that a plan must keep in each step of a phase's horizon. */
  public StageSets[] planned(int phase) {
    StageSets[] stages = new StageSets[timetable.steps(phase)];
    Arrays.fill(stages, limits);
    if (hasMargins) {
      Matrix margins = margins("tightening" + phase, stages.length);
      Arrays.setAll(stages, t -> new StageSets(entries, margins.row(t)));
    }
    return stages;
  }

  /** The ridge is for steady states that cost nothing. */
  private Matrix steadyWeight() {
    Matrix prices = terminals.costs.get(0).plus(1, stageWeight).congruence(steadyStates);
    for (int q = 0; q < inputs; q++) {
      prices.row(q)[q] = prices.row(q)[q] > 0 ? (1 + 1e-14) * prices.row(q)[q] : 1;
    }
    return prices;
  }

  private Matrix margins(String name, int steps) {
    return entries.matrix(name, steps, StageSets.count(entries));
  }

  private @Nullable Matrix noise(Entries entries) {
    if (!entries.has("V")) {
      return null;
    }
    int given = entries.matrix("V").rows() == size ? size : states;
    return new Matrix(size, size).put(0, 0, entries.matrix("V", given, given));
  }
}
