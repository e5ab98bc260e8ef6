package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.core.ControllerBuilder;
import dev.retc.core.HorizonTooLongException;
import dev.retc.core.TokenBucket;
import dev.retc.core.internal.model.Timetable;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Hands a problem and its ingredients to rt-core. */
public final class Compilation {
  private Compilation() {}

  /** Refuses a horizon too long for memory, before anything is designed. */
  static void checkHorizon(Problem problem) {
    fitting(problem, outline(problem)::checkHorizon);
  }

  static CompiledController compile(Design design) {
    ControllerBuilder builder =
        withoutSets(design.problem(), design.periodic())
            .expectedNoise(ExpectedNoise.of(design.problem(), design.periodic()).toArray2());
    for (int j = 0; j < design.terminalSets().size(); j++) {
      List<HalfSpace> set = design.terminalSets().get(j);
      builder.terminalSet(j, HalfSpace.normals(set), HalfSpace.bounds(set));
    }
    for (int j = 0; j < design.terminalEllipsoids().size(); j++) {
      builder.terminalEllipsoid(j, design.terminalEllipsoids().get(j).toArray2());
    }
    design
        .tightening()
        .ifPresent(tightening -> tighten(builder, design.problem(), tightening.margins()));
    Design.SetsForTargets sets = design.setsForTargets();
    for (int phase = 0; phase < sets.tracking().size(); phase++) {
      List<HalfSpace> set = sets.tracking().get(phase);
      builder.trackingSet(phase, HalfSpace.normals(set), HalfSpace.bounds(set));
    }
    sets.moves().ifPresent(moves -> addTail(builder, moves));
    return fitting(design.problem(), builder::build);
  }

  private static void addTail(ControllerBuilder builder, MoveSets moves) {

    builder.tail(moves.tail().gain().toArray2(), moves.tail().step().toArray2());
    for (int phase = 0; phase < moves.sets().size(); phase++) {
      List<HalfSpace> set = moves.sets().get(phase);
      builder.moveSet(phase, HalfSpace.normals(set), HalfSpace.bounds(set));
    }
  }

  private static void tighten(ControllerBuilder builder, Problem problem, Margins margins) {
    double[][][] steps = new double[problem.basePeriod()][][];
    Arrays.setAll(
        steps,
        phase ->
            IntStream.range(0, problem.timetable().steps(phase))
                .mapToObj(t -> margins.at(phase, t))
                .toArray(double[][]::new));
    builder.tightening(steps, margins.settled());
  }

  /**
   * Returns a controller to be saved, from which {@link ProblemSource} can read its problem again.
   */
  public static CompiledController withSource(CompiledController compiled, Problem problem) {
    return compiled.toBuilder().source(problem.settings().toToml()).build();
  }

  /** Returns a controller that is good for its observer and setpoints alone, as baselines need. */
  public static CompiledController observerOnly(Problem problem, Periodic periodic) {
    return withoutSets(problem, periodic)
        .preview(false)
        .bucket(new TokenBucket(1, 1, 1))
        .horizon(1)
        .build();
  }

  static ControllerBuilder outline(Problem problem) {
    Sampled plant = Sampled.of(problem);
    Problem.Tuning tuning = problem.tuning();
    return CompiledController.builder()
        .plant(plant.a().toArray2(), plant.b().toArray2())
        .bucket(problem.bucket())
        .variant(tuning.variant())
        .horizon(tuning.horizon())
        .bucketWeight(tuning.bucketWeight())
        .sendCost(tuning.sendCost())
        .periodic(tuning.periodic());
  }

  private static ControllerBuilder withoutSets(Problem problem, Periodic periodic) {
    Problem.Constraints limits = problem.constraints();
    SteadyStates steady = SteadyStates.of(problem, periodic);
    ControllerBuilder builder =
        outline(problem)
            .name(problem.name())
            .weights(problem.cost().q().toArray2(), problem.cost().r().toArray2())
            .multiStep(problem.tuning().multiStep())
            .preview(problem.tuning().preview())
            .expectedLoss(problem.tuning().expectedLoss())
            .stateConstraints(HalfSpace.normals(limits.states()), HalfSpace.bounds(limits.states()))
            .inputConstraints(HalfSpace.normals(limits.inputs()), HalfSpace.bounds(limits.inputs()))
            .changeConstraints(
                HalfSpace.normals(limits.changes()), HalfSpace.bounds(limits.changes()))
            .steadyStates(steady.basis().toArray2(), steady.gain().toArray2())
            .setpointWeight(SteadyStates.setpointWeight(problem, periodic).toArray2())
            .periodicGain(periodic.gain().toArray2());
    problem.tuning().stabilityFirst().ifPresent(builder::stabilityFirst);
    problem.plant().period().ifPresent(builder::period);
    problem.tuning().workLimit().ifPresent(builder::workLimit);
    problem.tuning().keepAlive().ifPresent(builder::keepAlive);
    if (problem.observer().isPresent() || problem.pastInputs().count() > 0) {
      builder.observer(
          problem.outputMap().toArray2(), EstimationError.of(problem).gain().toArray2());
    }
    if (problem.pastInputs().count() > 0) {
      builder
          .pastInputs(problem.pastInputs().inputs())
          .crossWeight(problem.cost().cross().toArray2());
    }
    if (problem.disturbances() > 0) {
      builder.disturbances(
          periodic.plant().bd().toArray2(),
          steady.ofDisturbances(problem, periodic).toArray2(),
          problem.operatingPoint().d());
    }
    if (!problem.origin().isZero() || !problem.operatingPoint().isZero()) {
      builder.origin(problem.origin().z(), problem.origin().y(), problem.operatingPoint().z());
    }
    for (int j = 0; j < periodic.period(); j++) {
      builder.terminalCost(j, periodic.costs().get(j).toArray2());
    }
    return builder;
  }

  private static <T> T fitting(Problem problem, Supplier<T> step) {
    try {
      return step.get();
    } catch (HorizonTooLongException e) {
      boolean heapIsTheLimit = problem.tuning().horizon() <= Timetable.LONGEST_HORIZON;
      String mend =
          e.longestHorizon() == 0
              ? ". Set controller.variant = 2 and a short horizon"
              : heapIsTheLimit ? ". Lower it, or raise the heap with RETC_JAVA_OPTS=-Xmx16g" : "";
      throw problem.error(Keys.HORIZON, "is too long: " + e.getMessage() + mend);
    }
  }
}
