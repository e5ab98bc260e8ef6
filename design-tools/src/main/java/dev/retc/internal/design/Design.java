package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.MatFiles;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.ejml.simple.SimpleMatrix;

/**
 * A problem's terminal ingredients, checked against the method's conditions.
 *
 * @param terminalSets Z_j for each phase j of the periodic controller
 */
public record Design(Problem problem, Periodic periodic, List<List<HalfSpace>> terminalSets) {
  /** Designs the ingredients. A horizon too long for memory is refused first. */
  public static Design of(Problem problem) {
    Compilation.checkHorizon(problem);
    Periodic periodic =
        problem
            .terminal()
            .map(own -> checked(problem, own))
            .orElseGet(() -> Periodic.best(problem));
    check(Conditions.costRisesIn(periodic, problem.cost().weight()), "cost P");
    TerminalSets geometry = new TerminalSets(problem, periodic);
    List<List<HalfSpace>> sets = geometry.largest();
    check(Conditions.setLeaksIn(sets, geometry), "set Z");
    return new Design(problem, periodic, sets);
  }

  private static Periodic checked(Problem problem, Problem.Terminal own) {
    Periodic periodic = Periodic.given(problem, own);
    if (!periodic.periodMap().eig().getEigenvalues().stream()
        .allMatch(pole -> pole.getMagnitude() < 1 - 1e-9)) {
      throw problem
          .settings()
          .error(
              "terminal.K",
              "does not stabilise the plant when sent every M steps; retc sends v = Kz, so check its sign");
    }
    OptionalInt phase = Conditions.costRisesIn(periodic, problem.cost().weight());
    if (phase.isPresent()) {
      throw problem
          .settings()
          .error(
              "terminal.P",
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

  public Sampled plant() {
    return periodic.plant();
  }

  /** The periodic controller's cost from the initial state on for ever, constraints aside. */
  public double periodicCost() {
    return Matrices.form(periodic.costs().get(0), problem.initial().z());
  }

  /** Returns the same ingredients under other keys of [controller] or [initial]. */
  public Design retuned(String... overrides) {
    return retuned(problem.with(overrides));
  }

  /** The same for a problem that differs from this one in such keys alone. */
  public Design retuned(Problem other) {
    return new Design(other, periodic, terminalSets);
  }

  /** Returns the ingredients as a MAT file, under the names that the JSON has. */
  public byte[] toMat() {
    Map<String, Object> variables = new LinkedHashMap<>();
    variables.put("base_period", new double[][] {{periodic.period()}});
    variables.put("A", plant().a().toArray2());
    variables.put("B", plant().b().toArray2());
    variables.put("K", periodic.gain().toArray2());
    variables.put("P", periodic.costs().stream().map(SimpleMatrix::toArray2).toList());
    variables.put("H", terminalSets.stream().map(HalfSpace::normals).toList());
    variables.put(
        "h",
        terminalSets.stream()
            .map(
                set -> set.stream().map(row -> new double[] {row.bound()}).toArray(double[][]::new))
            .toList());
    variables.put("periodic_cost", new double[][] {{periodicCost()}});
    return MatFiles.write(variables);
  }

  public CompiledController compile() {
    return Compilation.compile(this);
  }
}
