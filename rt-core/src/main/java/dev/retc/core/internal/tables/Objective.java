package dev.retc.core.internal.tables;

import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.Timetable;
import org.jspecify.annotations.Nullable;

/** A cost over one phase's horizon, with what the search needs to bound it for all schedules. */
public final class Objective {
  public final Prediction prediction;

  public final NoiseTerms noise;

  /** σ and the price of an update. A move has neither, since with them it could stall. */
  public final double bucketWeight;

  public final double sendCost;

  /** See {@link FactorBuilder}. Without them, a search computes its columns on the way down. */
  public final double @Nullable [] factors;

  /** Only for a small tree, and not for a move, where it would prune little. */
  public final @Nullable ScheduleTable table;

  private final int steps;
  private final long bucketSize;

  Objective(
      Specification spec,
      int phase,
      Subtree root,
      Prediction prediction,
      NoiseTerms noise,
      Phase.Storage storage) {
    this.prediction = prediction;
    steps = root.remaining;
    this.noise = noise;
    Timetable timetable = spec.timetable;
    boolean move = prediction.lead > 0;
    bucketWeight = move ? 0 : timetable.bucketWeight();
    sendCost = move ? 0 : timetable.sendCost();
    bucketSize = timetable.bucket().size();
    boolean stored = move ? storage.factorsOfMoves() : storage.factors();
    factors = stored ? FactorBuilder.factors(root, prediction) : null;
    boolean flat = !move && storage.table() && ScheduleTable.pays(root, spec.size);
    table =
        flat
            ? new ScheduleTable(
                root, ListedSchedule.all(root, timetable, phase), prediction, noise, sendCost > 0)
            : null;
  }

  /** The same cost with a preview, which changes no factor. */
  Objective(Objective plain, Prediction previewed) {
    prediction = previewed;
    steps = plain.steps;
    noise = plain.noise;
    sendCost = plain.sendCost;
    bucketWeight = plain.bucketWeight;
    bucketSize = plain.bucketSize;
    factors = plain.factors;
    table = null;
  }

  /** The bucket term σ(b² − β²) for a plan that ends on level β, and the least noise term. */
  public double leastTerms(long level) {
    return bucketWeight * (bucketSize - level) * (double) (bucketSize + level) + noise.least;
  }

  /** The bucket term, the noise term and the price of a schedule in the tree. */
  public double terms(boolean[] sends, long finalLevel) {
    return leastTerms(finalLevel) + excess(sends);
  }

  /** Its price, and its noise term beyond the least. */
  public double excess(boolean[] sends) {
    int updates = 0;
    for (int t = 0; sendCost > 0 && t < steps; t++) {
      updates += sends[t] ? 1 : 0;
    }
    return noise.excessOf(sends) + sendCost * updates;
  }
}
