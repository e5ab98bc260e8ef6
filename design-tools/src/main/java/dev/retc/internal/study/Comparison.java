package dev.retc.internal.study;

import dev.retc.core.CompiledController;
import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Periodic;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Policies;
import dev.retc.internal.sim.Policy;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** Rollout and its rivals on one scenario, with the same seeds. */
public final class Comparison {
  /**
   * One controller's result.
   *
   * @param setting what it was run with, for a person
   */
  public record Entry(String name, String setting, Outcome outcome) {}

  private final Design design;
  private final Problem problem;
  private final Periodic periodic;
  private final long steps;
  private final int seeds;

  private Comparison(Problem problem, long steps, int seeds) {
    this.problem = problem;
    this.steps = steps;
    this.seeds = seeds;
    design = Design.of(problem);
    periodic = Periodic.best(problem);
  }

  public static List<Entry> run(Problem problem, long steps, int seeds) {
    Comparison comparison = new Comparison(problem, steps, seeds);
    Thresholds thresholds = new Thresholds(problem, comparison.periodic, steps);
    return List.of(
        comparison.variant(1),
        comparison.variant(2),
        comparison.entry(
            "periodic",
            "every " + Words.count(problem.basePeriod(), "step"),
            () -> Policies.periodic(problem, comparison.periodic)),
        comparison.event("event", thresholds.best),
        comparison.event("event within bucket", thresholds.bestInBucket),
        comparison.window(),
        comparison.everyStep());
  }

  private Entry entry(String name, String setting, Supplier<Policy> policy) {
    return new Entry(
        name, setting, Outcome.attempt(() -> Outcome.of(problem, policy.get(), steps, seeds)));
  }

  private Entry variant(int variant) {
    int horizon = Math.max(problem.tuning().horizon(), variant == 1 ? problem.basePeriod() : 1);
    Design retuned =
        design.retuned(
            "controller.variant=" + variant,
            "controller.horizon=" + horizon,
            "controller.multi_step=" + (variant == 1 && problem.tuning().multiStep()));
    return entry(
        "variant " + variant,
        "horizon " + horizon,
        () -> Policies.rollout(retuned.problem(), retuned.compile()));
  }

  private Entry event(String name, OptionalDouble threshold) {
    if (threshold.isEmpty()) {
      return new Entry(
          name, "", Outcome.failed("no threshold from 0 to 4 gives such a stable loop"));
    }
    double value = threshold.getAsDouble();
    return entry(
        name,
        "threshold " + Numbers.brief(value),
        () -> Policies.eventTriggered(problem, periodic, value));
  }

  /**
   * A budget of r transmissions in each window of rM steps is variant 1 over one window, on a
   * bucket that earns less than one transmission in it and is set to r of them at its start.
   */
  private Entry window() {
    int count = Math.max(1, problem.tuning().horizon() / problem.basePeriod());
    long length = (long) count * problem.basePeriod();
    return entry(
        "window",
        count + " in " + Words.count(length, "step"),
        () -> {
          CompiledController compiled =
              design
                  .retuned(
                      "controller.variant=1",
                      "controller.horizon=" + length,
                      "controller.bucket_weight=0",
                      "controller.multi_step=false")
                  .compile()
                  .toBuilder()
                  .bucket(new TokenBucket(1, length, (count + 1) * length))
                  .keepAlive(0)
                  .build();
          Policy.Rule rollout = Policies.rollout(problem, compiled).rule();
          return new Policy(
              compiled,
              (controller, measurement, step, update) -> {
                if (step.k % length == 0) {
                  controller.setTokens(count * length - 1);
                }
                rollout.decide(controller, measurement, step, update);
              });
        });
  }

  private Entry everyStep() {
    return entry(
        "every step",
        "no bandwidth limit",
        () -> {
          Problem free =
              problem
                  .without("terminal.")
                  .with(
                      "bucket.rate=1",
                      "bucket.cost=1",
                      "bucket.size=1",
                      "initial.tokens=1",
                      "controller.bucket_weight=0");
          return Policies.rollout(free, Design.of(free).compile());
        });
  }
}
