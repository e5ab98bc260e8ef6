package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.internal.io.Activity;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.MatFiles;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Setting;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;

/** A problem's terminal ingredients, checked against the method's conditions. */
public final class Design {
  /**
   * Beyond this many entries, a set for all targets costs more time than it gains over a scaled
   * one.
   */
  private static final int MOST_TRACKING_ENTRIES = 20_000;

  private final Problem problem;
  private final Periodic periodic;
  private final List<List<HalfSpace>> terminalSets;
  private final List<SimpleMatrix> ellipsoids;

  /** The sets without margins, for each variant. All designs retuned from this one share them. */
  private final Map<Integer, SetsForTargets> setsByVariant;

  private Optional<Tightening> tightening = Optional.empty();
  private boolean tighteningKnown;

  private Design(
      Problem problem,
      Periodic periodic,
      List<List<HalfSpace>> terminalSets,
      List<SimpleMatrix> ellipsoids,
      Map<Integer, SetsForTargets> setsByVariant) {
    this.problem = problem;
    this.periodic = periodic;
    this.terminalSets = terminalSets;
    this.ellipsoids = ellipsoids;
    this.setsByVariant = setsByVariant;
  }

  /** Designs the ingredients. A horizon too long for memory is refused first. */
  public static Design of(Problem problem) {
    Compilation.checkHorizon(problem);
    Periodic periodic =
        problem
            .control()
            .terminal()
            .map(own -> checked(problem, own))
            .orElseGet(() -> Periodic.best(problem));
    check(Conditions.costRisesIn(periodic, problem.cost().weight()), "cost P");
    if (problem.control().terminalShape() == Problem.Shape.ELLIPSOID) {
      List<SimpleMatrix> shapes = TerminalEllipsoids.of(problem, periodic);
      check(
          shapes.isEmpty() || TerminalEllipsoids.isInvariant(shapes.get(0), periodic)
              ? OptionalInt.empty()
              : OptionalInt.of(0),
          "set Z");
      return new Design(
          problem,
          periodic,
          new TerminalSets(problem, periodic).untilPhaseZero(),
          shapes,
          new ConcurrentHashMap<>());
    }
    try {
      TerminalSets geometry = new TerminalSets(problem, periodic);
      List<List<HalfSpace>> sets = geometry.largest();
      check(Conditions.setLeaksIn(sets, geometry), "set Z");
      return new Design(problem, periodic, sets, List.of(), new ConcurrentHashMap<>());
    } finally {
      Activity.report("");
    }
  }

  private static Periodic checked(Problem problem, Problem.Terminal own) {
    Periodic periodic = Periodic.given(problem, own);
    if (Riccati.lyapunov(periodic.periodMap().divide(1 - 1e-9), problem.cost().weight())
        .isEmpty()) {
      throw problem.error(
          Keys.TERMINAL_K,
          "does not stabilise the plant when sent every M steps; retc sends v = Kz, so check its sign");
    }
    OptionalInt phase = Conditions.costRisesIn(periodic, problem.cost().weight());
    if (phase.isPresent()) {
      throw problem.error(
          Keys.TERMINAL_P,
          "breaks the method's inequality for j = "
              + phase.getAsInt()
              + ": P_j does not cover the stage"
              + " cost plus the next P; check the order of the matrices, and give them in full precision");
    }
    return periodic;
  }

  private static void check(OptionalInt phase, String ingredient) {
    if (phase.isPresent()) {
      throw new JobFailed(
          "the terminal "
              + ingredient
              + "_"
              + phase.getAsInt()
              + " fails the method's conditions"
              + " by more than rounding: the problem is too ill-conditioned; shorten plant.period"
              + " or lower bucket.cost");
    }
  }

  public Problem problem() {
    return problem;
  }

  public Periodic periodic() {
    return periodic;
  }

  /** Z_j for each phase j of the periodic controller. */
  public List<List<HalfSpace>> terminalSets() {
    return terminalSets;
  }

  /**
   * For each j, the E_j of a further condition |E_j z| ≤ 1 on Z_j; none unless Z_0 is an ellipsoid.
   */
  public List<SimpleMatrix> terminalEllipsoids() {
    return ellipsoids;
  }

  /**
   * The sets around any steady state.
   *
   * @param tracking those of the periodic controller; none if Z_j is to be scaled instead
   */
  record SetsForTargets(List<List<HalfSpace>> tracking, Optional<MoveSets> moves) {}

  SetsForTargets setsForTargets() {
    Optional<Margins> margins = tightening().map(Tightening::margins);
    return margins.isPresent()
        ? setsForTargets(margins)
        : setsByVariant.computeIfAbsent(
            problem.tuning().variant(), unused -> setsForTargets(margins));
  }

  private SetsForTargets setsForTargets(Optional<Margins> margins) {
    int mostRows = MOST_TRACKING_ENTRIES / (problem.states() + problem.inputs());
    int plainRows = terminalSets.get(0).size();
    Supplier<TrackingSets> sets =
        () -> new TrackingSets(problem, periodic, Tail.none(problem), margins);
    List<List<HalfSpace>> tracking = List.of();
    if (margins.isPresent()) {
      tracking =
          sets.get().all(TerminalSets.MOST_ROWS).orElseThrow(() -> TerminalSets.tooLarge(problem));
    } else if (ellipsoids.isEmpty() && plainRows > 0 && 2 * plainRows <= mostRows) {
      tracking = sets.get().all(mostRows).orElse(List.of());
    }
    return new SetsForTargets(tracking, MoveSets.of(this, margins));
  }

  /** Computes, once, the margins for the problem's bounded errors, if it has any. */
  public synchronized Optional<Tightening> tightening() {
    if (!tighteningKnown) {
      tightening = Tightening.of(problem, periodic);
      tighteningKnown = true;
    }
    return tightening;
  }

  public Sampled plant() {
    return periodic.plant();
  }

  /** The periodic controller's cost from the initial state on for ever, constraints aside. */
  public double periodicCost() {
    return Matrices.form(
        periodic.costs().get(0),
        Matrices.minus(problem.initial().z(), problem.operatingPoint().z()));
  }

  /** Returns the same ingredients under other keys of [controller] or [initial]. */
  public Design retuned(Setting... changes) {
    return retuned(problem.with(changes));
  }

  /** The same for a problem that differs from this one in such keys alone. */
  public Design retuned(Problem other) {
    return new Design(other, periodic, terminalSets, ellipsoids, setsByVariant);
  }

  /** Returns the ingredients as a MAT file. */
  public byte[] toMat() {
    Map<String, Object> variables = new LinkedHashMap<>();
    variables.put("base_period", new double[][] {{periodic.period()}});
    variables.put("A", plant().a().toArray2());
    variables.put("B", plant().b().toArray2());
    if (problem.disturbances() > 0) {
      variables.put("Bd", plant().bd().toArray2());
    }
    variables.put("K", periodic.gain().toArray2());
    variables.put("P", periodic.costs().stream().map(SimpleMatrix::toArray2).toList());
    variables.put("H", terminalSets.stream().map(HalfSpace::normals).toList());
    variables.put("h", terminalSets.stream().map(set -> column(HalfSpace.bounds(set))).toList());
    if (!ellipsoids.isEmpty()) {
      variables.put("E", ellipsoids.stream().map(SimpleMatrix::toArray2).toList());
    }
    variables.put("origin", column(problem.origin().z()));
    variables.put("periodic_cost", new double[][] {{periodicCost()}});
    return MatFiles.write(variables);
  }

  private static double[][] column(double[] entries) {
    return Arrays.stream(entries).mapToObj(entry -> new double[] {entry}).toArray(double[][]::new);
  }

  public CompiledController compile() {
    return Compilation.compile(this);
  }
}
