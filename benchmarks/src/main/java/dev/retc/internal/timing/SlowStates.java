package dev.retc.internal.timing;

import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.Status;
import dev.retc.core.TokenBucket;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Searches for the states that take the most work. Rays from the origin, in every phase and at
 * every bucket level, are bisected to the edge of feasibility; then the slowest states found climb
 * by random steps. It is seeded and counts work, not time, so it always finds the same states.
 */
public final class SlowStates {
  /** A hard probe is charged this, or a share of its work, so that hard horizons get probes too. */
  private static final long HARD_PROBE = 20_000;

  private static final int DISCOUNT = 8;

  private static final int BISECTIONS = 14;
  private static final int CLIMBERS = 8;
  private static final int ORDINARY = 40;

  /** The work of a decision outside its search, so that easy states use up the budget too. */
  private static final int OVERHEAD = 50;

  private record Found(State state, long work, boolean feasible) {}

  private final Problem problem;
  private final Controller controller;
  private final Random random = new Random(0);
  private final long[] levels;

  /** The usual size of each entry of z. */
  private final double[] sizes;

  /** The slowest so far inside and outside the feasible region. The latter count with recovery. */
  private final List<Found> inside = new ArrayList<>();

  private final List<Found> outside = new ArrayList<>();
  private final List<State> ordinary = new ArrayList<>();
  private long spent;

  private SlowStates(Design design, Controller controller) {
    problem = design.problem();
    this.controller = controller;
    levels = levels(problem.bucket(), problem.tuning().horizon());
    sizes = sizes(design);
  }

  /** Returns the slowest states found in {@code budget} units of work, then some ordinary ones. */
  public static List<State> find(Design design, Controller controller, long budget) {
    return find(design, controller, budget, List.of());
  }

  /** Also tries the rays through {@code known} states, such as those of another horizon. */
  static List<State> find(Design design, Controller controller, long budget, List<State> known) {
    SlowStates search = new SlowStates(design, controller);
    search.keep(
        search.probe(design.problem().initial().moved(-1, design.problem().origin()), true));
    known.stream()
        .limit(2 * CLIMBERS)
        .map(state -> state.moved(-1, design.problem().origin()))
        .forEach(
            state -> {
              search.keep(search.probe(state, true));
              search.bisect(state);
            });
    search.spent = 0;
    for (long ray = 0; search.spent < budget / 4 || ray < CLIMBERS; ray++) {
      search.explore(ray);
    }
    while (search.spent < budget * 3 / 4 && !search.inside.isEmpty()) {
      search.climb(search.inside);
    }
    while (search.spent < budget && !search.outside.isEmpty()) {
      search.climb(search.outside);
    }
    return Stream.concat(
            Stream.concat(search.inside.stream(), search.outside.stream()).map(Found::state),
            search.ordinary.stream())
        .map(state -> state.moved(1, design.problem().origin()))
        .toList();
  }

  /** The schedules that a level admits change only where it passes i·c − t·g. */
  private static long[] levels(TokenBucket bucket, int horizon) {
    return LongStream.concat(
            LongStream.of(0, bucket.size()),
            LongStream.rangeClosed(1, horizon + 1L)
                .flatMap(
                    i ->
                        LongStream.rangeClosed(0, horizon + 1L)
                            .map(t -> i * bucket.cost() - t * bucket.rate())))
        .filter(level -> level >= 0 && level <= bucket.size())
        .distinct()
        .sorted()
        .toArray();
  }

  /** Each axis's extent in the terminal set; where that is open, the size that costs as much. */
  private static double[] sizes(Design design) {
    SimpleMatrix cost = design.periodic().costs().get(0).plus(design.problem().cost().weight());
    double[] sizes = new double[cost.getNumRows()];
    Arrays.fill(sizes, Double.POSITIVE_INFINITY);
    for (HalfSpace row : design.terminalSets().get(0)) {
      double[] normal = row.unitNormal();
      Arrays.setAll(sizes, i -> Math.min(sizes[i], 1 / Math.abs(normal[i])));
    }
    design.terminalEllipsoids().stream()
        .limit(1)
        .forEach(e -> Arrays.setAll(sizes, i -> 1 / e.getColumn(i).normF()));
    double[] costs = new double[sizes.length];
    Arrays.setAll(costs, i -> sizes[i] * sizes[i] * cost.get(i, i));
    double usual =
        Arrays.stream(costs)
            .filter(c -> c > 0 && Double.isFinite(c))
            .min()
            .orElse(Math.max(1, design.periodicCost()));
    Arrays.setAll(
        sizes,
        i ->
            cost.get(i, i) > 0
                ? Math.min(sizes[i], 10 * Math.sqrt(usual / cost.get(i, i)))
                : sizes[i]);
    return Arrays.stream(sizes).map(size -> Double.isFinite(size) ? size : 1).toArray();
  }

  private void explore(long ray) {
    int phases = problem.basePeriod();
    // Every other ray has the longest horizon and a full bucket, which admit the most schedules.
    boolean widest = ray % 2 == 0;
    long level = widest ? problem.bucket().size() : levels[random.nextInt(levels.length)];
    long k = widest && problem.tuning().variant() == 1 ? 0 : ray / 2 % phases;
    bisect(
        moved(new State(k, level, new double[problem.states()], new double[problem.inputs()]), 1));
  }

  private void bisect(State direction) {
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    Found worstInside = probe(direction.scaled(0), false);
    Found worstOutside = worstInside;
    for (int i = 0; i < BISECTIONS; i++) {
      double scale = Double.isInfinite(high) ? Math.max(0.25, 3 * low) : (low + high) / 2;
      Found found = probe(direction.scaled(scale), false);
      if (found.feasible) {
        low = scale;
        worstInside = found.work > worstInside.work ? found : worstInside;
      } else {
        high = scale;
        worstOutside = found.work > worstOutside.work ? found : worstOutside;
      }
    }
    keep(worstInside);
    if (!worstOutside.feasible) {
      keep(probe(worstOutside.state, true));
    }
    if (ordinary.size() < ORDINARY) {
      ordinary.add(direction.scaled(random.nextDouble() * (Double.isInfinite(high) ? 1 : low)));
    }
  }

  private void climb(List<Found> slowest) {
    int index = Math.min(random.nextInt(slowest.size()), random.nextInt(slowest.size()));
    State from = slowest.get(index).state;
    State to = moved(from, Math.pow(10, -3 * random.nextDouble() - 0.5));
    if (random.nextInt(8) == 0) {
      to = to.withTokens(levels[random.nextInt(levels.length)]);
    }
    Found found = probe(to, !slowest.get(index).feasible);
    if (found.feasible == slowest.get(index).feasible && found.work >= slowest.get(index).work) {
      slowest.remove(index);
      keep(found);
    }
  }

  private State moved(State from, double spread) {
    double[] z = from.z();
    Arrays.setAll(z, i -> z[i] + spread * sizes[i] * random.nextGaussian());
    int n = problem.states();
    return new State(
        from.k(), from.tokens(), Arrays.copyOf(z, n), Arrays.copyOfRange(z, n, z.length));
  }

  private Found probe(State state, boolean recover) {
    State absolute = state.moved(1, problem.origin());
    Decision decision = recover ? absolute.recoverWith(controller) : absolute.solveWith(controller);
    spent += OVERHEAD + Math.max(Math.min(HARD_PROBE, decision.work()), decision.work() / DISCOUNT);
    return new Found(
        state,
        decision.work(),
        decision.status() != Status.RELAXED && decision.status() != Status.INFEASIBLE);
  }

  private void keep(Found found) {
    List<Found> slowest = found.feasible ? inside : outside;
    slowest.add(found);
    slowest.sort(Comparator.comparingLong(Found::work).reversed());
    if (slowest.size() > CLIMBERS) {
      slowest.remove(CLIMBERS);
    }
  }
}
