package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.core.ControllerBuilder;
import dev.retc.core.HorizonTooLongException;
import dev.retc.internal.io.BadInput;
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
    try {
      outline(problem, Sampled.of(problem)).checkHorizon();
    } catch (HorizonTooLongException e) {
      throw tooLong(problem, e);
    }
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

  private static BadInput tooLong(Problem problem, HorizonTooLongException e) {
    String mend =
        e.longestHorizon() > 0
            ? ". Lower it, or raise the heap with RETC_JAVA_OPTS=-Xmx16g"
            : ". Set controller.variant = 2 and a short horizon";
    return problem.settings().error("controller.horizon", "is too long: " + e.getMessage() + mend);
  }

  private static ControllerBuilder outline(Problem problem, Sampled plant) {
    Problem.Tuning tuning = problem.tuning();
    return CompiledController.builder()
        .plant(plant.a().toArray2(), plant.b().toArray2())
        .bucket(problem.bucket())
        .variant(tuning.variant())
        .horizon(tuning.horizon())
        .bucketWeight(tuning.bucketWeight());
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
    List<HalfSpace> states = problem.constraints().states();
    List<HalfSpace> inputs = problem.constraints().inputs();
    ControllerBuilder builder =
        outline(problem, plant())
            .name(problem.name())
            .source(problem.settings().toToml())
            .weights(problem.cost().q().toArray2(), problem.cost().r().toArray2())
            .multiStep(problem.tuning().multiStep())
            .stateConstraints(HalfSpace.normals(states), HalfSpace.bounds(states))
            .inputConstraints(HalfSpace.normals(inputs), HalfSpace.bounds(inputs))
            .periodicGain(periodic.gain().toArray2());
    problem.plant().period().ifPresent(builder::period);
    problem.tuning().workLimit().ifPresent(builder::workLimit);
    for (int j = 0; j < periodic.period(); j++) {
      List<HalfSpace> set = terminalSets.get(j);
      builder
          .terminalCost(j, periodic.costs().get(j).toArray2())
          .terminalSet(j, HalfSpace.normals(set), HalfSpace.bounds(set));
    }
    try {
      return builder.build();
    } catch (HorizonTooLongException e) {
      throw tooLong(problem, e);
    }
  }
}
