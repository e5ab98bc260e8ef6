package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Matrices;
import dev.retc.internal.problem.Problem;
import java.util.List;
import java.util.OptionalInt;

/**
 * A problem's terminal ingredients, checked against the method's conditions.
 *
 * @param terminalSets Z_j for each phase j of the periodic controller
 */
public record Design(Problem problem, Periodic periodic, List<List<HalfSpace>> terminalSets) {
  /** Designs the ingredients. A horizon too long for memory is refused first. */
  public static Design of(Problem problem) {
    Compilation.checkHorizon(problem);
    Periodic periodic = Periodic.best(problem);
    check(Conditions.costRisesIn(periodic, problem.cost().weight()), "cost P");
    TerminalSets geometry = new TerminalSets(problem, periodic);
    List<List<HalfSpace>> sets = geometry.largest();
    check(Conditions.setLeaksIn(sets, geometry), "set Z");
    return new Design(problem, periodic, sets);
  }

  private static void check(OptionalInt phase, String ingredient) {
    if (phase.isPresent()) {
      throw new JobFailed(
          ("the terminal " + ingredient + "_" + phase.getAsInt() + " fails the method's conditions")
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
    return new Design(problem.with(overrides), periodic, terminalSets);
  }

  public CompiledController compile() {
    return Compilation.compile(this);
  }
}
