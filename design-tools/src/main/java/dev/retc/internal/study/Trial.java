package dev.retc.internal.study;

import dev.retc.internal.design.Design;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.sim.Ideal;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Simulator;
import dev.retc.internal.sim.StepResponses;
import dev.retc.internal.sim.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * How the controllers of a study are run: for how long, on which seeds, and in all phases.
 *
 * <p>A controller with a period of M steps answers an event after 0 to M − 1 steps, by an accident
 * of timing. So a scenario is run with its events that many steps later, once for each such phase.
 *
 * @param skippedSeeds how far the first seed is from the scenario's
 */
public record Trial(long steps, int seeds, int skippedSeeds, Depth depth) {
  /** Of a longer period, so many phases are taken, evenly spread. */
  private static final int MOST_PHASES = 32;

  /** How much is found out. */
  public enum Depth {
    /** Each seed in one phase, until all of both have had a turn: enough to choose by. */
    SEARCH,
    /** Every seed in every phase. */
    TOTALS,
    /** Also a trace, and the step responses. */
    DETAILS
  }

  public Trial(long steps, int seeds) {
    this(steps, seeds, 0, Depth.DETAILS);
  }

  public Trial to(Depth other) {
    return new Trial(steps, seeds, skippedSeeds, other);
  }

  /** The same on seeds that this one never runs. */
  Trial fresh() {
    return new Trial(steps, seeds, skippedSeeds + seeds, depth);
  }

  /** Runs the controller of a design. If that is refused, the outcome has the reason. */
  Outcome run(Supplier<Design> designer) {
    return Outcome.attempt(
        () -> {
          Design design = designer.get();
          Policy policy = Policy.rollout(design.problem(), design.compile());
          return run(design.problem(), () -> policy);
        });
  }

  /** {@code policy} is asked once for each run, from any thread. */
  public Outcome run(Problem problem, Supplier<Policy> policy) {
    return run(problem, problem.basePeriod(), policy);
  }

  /** The same for a controller whose period is not the problem's. */
  Outcome run(Problem problem, int period, Supplier<Policy> policy) {
    Optional<Recording> trace =
        depth == Depth.DETAILS ? Optional.of(new Recording()) : Optional.empty();
    List<Outcome.Run> runs =
        runs(
            problem,
            period,
            (varied, isFirst) ->
                Simulator.run(
                    varied,
                    policy.get(),
                    steps,
                    isFirst && trace.isPresent() ? trace.get() : step -> {}));
    boolean responds = depth == Depth.DETAILS && !problem.scenario().setpoints().isEmpty();
    return new Outcome(
        runs, trace, responds ? responses(problem, period, policy) : List.of(), Optional.empty());
  }

  /**
   * Runs the {@link Ideal} in all phases or, if that would take long, on the scenario as written.
   */
  Outcome ideal(Problem problem) {
    boolean quick = Ideal.quickRuns(problem, steps) >= phases(problem, problem.basePeriod());
    return Outcome.attempt(
        () ->
            Outcome.of(
                runs(
                    problem,
                    quick ? problem.basePeriod() : 1,
                    (varied, isFirst) -> Ideal.run(varied, steps, 1))));
  }

  private interface Runner {
    Tally run(Problem varied, boolean isFirst);
  }

  private List<Outcome.Run> runs(Problem problem, int period, Runner runner) {
    int phases = phases(problem, period);
    int draws = problem.scenario().isRandom() ? seeds : 1;
    boolean paired = depth == Depth.SEARCH;
    return IntStream.range(0, paired ? Math.max(phases, draws) : Math.multiplyExact(phases, draws))
        .parallel()
        .mapToObj(
            i -> {
              int phase = stepsLate(paired ? i % phases : i / draws, phases, period);
              return new Outcome.Run(
                  phase, i % draws, runner.run(varied(problem, i % draws, phase), i == 0));
            })
        .toList();
  }

  /** Noise would keep any output from settling, so these runs have none. */
  private List<StepResponses.Response> responses(
      Problem problem, int period, Supplier<Policy> policy) {
    Problem calm = problem.with(problem.scenario().calm());
    int phases = phases(problem, period);
    return StepResponses.mean(
        IntStream.range(0, phases)
            .parallel()
            .mapToObj(
                phase -> {
                  Problem varied = varied(calm, 0, stepsLate(phase, phases, period));
                  StepResponses measured = new StepResponses(varied, steps);
                  Simulator.runWhile(
                      varied, policy.get(), steps, measured, soFar -> measured.isMeasuring());
                  return measured;
                })
            .toList());
  }

  /** Without an event there is one phase, since noise falls on all of them alike. */
  private int phases(Problem problem, int period) {
    boolean hasEvent =
        problem.scenario().events().stream()
            .flatMap(List::stream)
            .anyMatch(event -> event.step() >= firstMovable(problem) && event.step() < steps);
    return hasEvent ? Math.min(period, MOST_PHASES) : 1;
  }

  /** Spreads the phases that are taken evenly over the period. */
  private static int stepsLate(int phase, int phases, int period) {
    return phase * period / phases;
  }

  private Problem varied(Problem problem, int seed, int later) {
    Scenario scenario = problem.scenario();
    return problem.with(
        scenario.varied(scenario.seed() + skippedSeeds + seed, firstMovable(problem), later));
  }

  /**
   * Every controller may send when it is switched on, so the start has no phase. Unless the plant
   * rests there, an event in step 0 is part of it.
   */
  private static long firstMovable(Problem problem) {
    double[] offset = Matrices.minus(problem.initial().z(), problem.operatingPoint().z());
    return Arrays.stream(offset).allMatch(entry -> entry == 0) ? 0 : 1;
  }
}
