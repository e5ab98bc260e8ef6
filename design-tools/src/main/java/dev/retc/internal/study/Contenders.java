package dev.retc.internal.study;

import dev.retc.core.CompiledController;
import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.ExpectedNoise;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Policy;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** Runs the controllers of a {@link Comparison}. Only the noise-aware one has a noise term. */
final class Contenders {
  private final Design design;
  private final Problem problem;
  private final Baselines baselines;
  private final Trial trial;

  Contenders(Design design, Trial trial) {
    this.design = design;
    this.trial = trial;
    problem = design.problem().withoutExpectedNoise();
    baselines = new Baselines(problem);
  }

  /** The paper's baselines are judged by their totals alone. */
  private Comparison.Entry ofThePaper(String name, String setting, Supplier<Policy> policy) {
    return new Comparison.Entry(
        name,
        setting,
        Comparison.Group.PAPER,
        Outcome.attempt(() -> trial.to(Trial.Depth.TOTALS).run(problem, policy)));
  }

  Comparison.Entry variant(int variant) {
    int horizon = Math.max(problem.tuning().horizon(), variant == 1 ? problem.basePeriod() : 1);
    Problem retuned =
        problem.with(
            Keys.VARIANT.is(variant),
            Keys.HORIZON.is(horizon),
            Keys.MULTI_STEP.is(variant == 1 && problem.tuning().multiStep()));
    return new Comparison.Entry(
        "variant " + variant,
        "horizon " + horizon,
        Comparison.Group.FAIR,
        trial.run(() -> design.retuned(retuned)));
  }

  /** The problem's own controller with its expected noise, or else with that which it states. */
  Optional<Comparison.Entry> noiseAware() {
    Optional<Problem.Noise> key = design.problem().tuning().expectedNoise();
    if (!ExpectedNoise.hasAny(design.problem())) {
      return Optional.empty();
    }
    return Optional.of(
        new Comparison.Entry(
            "noise-aware",
            "variant " + problem.tuning().variant() + ", horizon " + problem.tuning().horizon(),
            Comparison.Group.FAIR,
            trial.run(
                () ->
                    key.isPresent()
                        ? design
                        : design.retuned(Keys.EXPECTED_NOISE.is(Optional.empty())))));
  }

  String basePeriod() {
    return "every " + Words.count(problem.basePeriod(), "step");
  }

  Comparison.Entry periodic() {
    return ofThePaper("periodic", basePeriod(), baselines::periodic);
  }

  List<Comparison.Entry> events() {
    Thresholds thresholds = new Thresholds(problem, baselines, trial.steps());
    return List.of(
        event("event", thresholds.best()), event("event within bucket", thresholds.bestInBucket()));
  }

  private Comparison.Entry event(String name, OptionalDouble threshold) {
    if (threshold.isEmpty()) {
      return new Comparison.Entry(
          name,
          "",
          Comparison.Group.PAPER,
          Outcome.failed("no threshold from 0 to 4 gives such a stable loop"));
    }
    double value = threshold.getAsDouble();
    return ofThePaper(
        name, "threshold " + Numbers.brief(value), () -> baselines.eventTriggered(value));
  }

  Comparison.Entry gated() {
    double gate = Rivals.bestGate(problem, baselines, trial);
    return new Comparison.Entry(
        "gated event",
        "threshold " + Numbers.brief(gate),
        Comparison.Group.FAIR,
        trial.run(problem, () -> baselines.gated(gate)));
  }

  /**
   * A budget of r transmissions in each window of rM steps is variant 1 over one window, on a
   * bucket that earns less than one transmission in it and is set to r of them at its start.
   */
  Comparison.Entry window() {
    int count = Math.max(1, problem.tuning().horizon() / problem.basePeriod());
    int length = count * problem.basePeriod();
    Problem oneWindow =
        problem
            .withoutErrorBounds()
            .with(
                Keys.VARIANT.is(1),
                Keys.HORIZON.is(length),
                Keys.BUCKET_WEIGHT.is(0.0),
                Keys.MULTI_STEP.is(false));
    Outcome outcome =
        Outcome.attempt(
            () -> {
              Policy policy = windowed(oneWindow, count, length);
              return trial.to(Trial.Depth.TOTALS).run(problem, () -> policy);
            });
    return new Comparison.Entry(
        "window", count + " in " + Words.count(length, "step"), Comparison.Group.PAPER, outcome);
  }

  private Policy windowed(Problem oneWindow, int count, int length) {
    CompiledController compiled =
        design.retuned(oneWindow).compile().toBuilder()
            .bucket(new TokenBucket(1, length, (count + 1L) * length))
            .keepAlive(0)
            .build();
    Policy.Rule rollout = Policy.rollout(oneWindow, compiled).rule();
    return new Policy(
        compiled,
        (controller, measurement, step, update) -> {
          if (step.k % length == 0) {
            controller.setTokens((long) count * length - 1);
          }
          rollout.decide(controller, measurement, step, update);
        });
  }
}
