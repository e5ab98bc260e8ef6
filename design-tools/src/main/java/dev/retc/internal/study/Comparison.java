package dev.retc.internal.study;

import dev.retc.internal.design.Design;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Rollout and its rivals on one scenario, with the same seeds and phases.
 *
 * @param best the form of rollout with the least cost
 * @param gated the event trigger that keeps the bucket
 * @param saving what the best gains over periodic MPC
 * @param ideal empty if the scenario is random
 */
public record Comparison(
    List<Entry> entries, Entry best, Entry gated, Saving saving, Optional<Outcome> ideal) {
  /** What a controller is there for, in the order in which a reader should meet them. */
  public enum Group {
    /** Keeps the bucket and the input limits, so a user could pick it. */
    FAIR,
    /** Shows what no bandwidth limit would give. */
    UNLIMITED,
    PAPER
  }

  /**
   * One controller's result.
   *
   * @param setting what it was run with, for a person
   */
  public record Entry(String name, String setting, Group group, Outcome outcome) {}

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
    // Scripts may rely on this order.
    entries.add(field.periodic());
    entries.addAll(field.events());
    entries.add(field.window());
    entries.add(new Entry("every step", "no bandwidth limit", Group.UNLIMITED, rivals.everyStep()));
    noiseAware.ifPresent(entries::add);
    entries.add(new Entry("periodic mpc", field.basePeriod(), Group.FAIR, rivals.periodicMpc()));
    Entry gated = field.gated();
    entries.add(gated);
    Optional<Outcome> ideal =
        problem.scenario().isRandom() ? Optional.empty() : Optional.of(trial.ideal(problem));
    return new Comparison(entries, best, gated, Saving.of(best.outcome, rivals), ideal);
  }

  public List<Entry> entries(Group group) {
    return entries.stream().filter(entry -> entry.group == group).toList();
  }
}
