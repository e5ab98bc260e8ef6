package dev.retc.internal.study;

import dev.retc.internal.design.Design;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Rollout and its rivals on one scenario, with the same seeds.
 *
 * @param best the form of rollout with the least cost
 * @param gated the event trigger that keeps the bucket
 * @param saving what the best gains over periodic MPC
 */
public record Comparison(List<Entry> entries, Entry best, Entry gated, Saving saving) {
  /**
   * One controller's result.
   *
   * @param setting what it was run with, for a person
   */
  public record Entry(String name, String setting, Outcome outcome) {}

  /** Fails if no form of rollout can be run. */
  public static Comparison of(Problem problem, Trial trial) {
    Design design = Design.of(problem.without(Keys.PERIODIC));
    Contenders field = new Contenders(design, trial);
    List<Entry> rollouts = new ArrayList<>(List.of(field.variant(1), field.variant(2)));
    List<Entry> entries = new ArrayList<>(rollouts);
    Optional<Entry> noiseAware = field.noiseAware();
    noiseAware.ifPresent(rollouts::add);
    Entry best =
        rollouts.stream()
            .filter(entry -> entry.outcome.failure().isEmpty())
            .min(Comparator.comparingDouble(entry -> entry.outcome.cost()))
            .orElseThrow(() -> new JobFailed(rollouts.get(0).outcome.failure().orElseThrow()));
    Rivals rivals = new Rivals(design, trial);
    entries.add(field.periodic());
    entries.addAll(field.events());
    entries.add(field.window());
    entries.add(new Entry("every step", "no bandwidth limit", rivals.everyStep()));
    noiseAware.ifPresent(entries::add);
    entries.add(new Entry("periodic mpc", field.basePeriod(), rivals.periodicMpc()));
    Entry gated = field.gated();
    entries.add(gated);
    return new Comparison(entries, best, gated, Saving.of(best.outcome, rivals));
  }

  /** The share of rollout's cost that the gated trigger saves, if it does and breaks no more. */
  public OptionalDouble gatedSaving() {
    double share = 1 - gated.outcome.cost() / best.outcome.cost();
    return share > 0 && gated.outcome.violations() <= best.outcome.violations()
        ? OptionalDouble.of(share)
        : OptionalDouble.empty();
  }
}
