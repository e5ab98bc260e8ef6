package dev.retc.internal.timing;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.Status;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Searches for the states that take the most work. Rays from the origin, in every phase and at
 * every bucket level, are bisected to the edge of feasibility. Then three {@link Climb}s go on from
 * there: on the exact problem, on a move or recovery beyond the edge, and on a {@link WarmStep}. It
 * is seeded and counts work, not time, so it always finds the same states.
 */
public final class SlowStates {
  /** A hard probe is charged this, or a share of its work, so that hard horizons get probes too. */
  private static final long HARD_PROBE = 20_000;

  private static final int DISCOUNT = 8;
  private static final int BISECTIONS = 14;
  private static final int FEWEST_RAYS = 8;
  private static final int ORDINARY = 40;

  /** The work of a decision outside its search, so that easy states use up the budget too. */
  private static final int OVERHEAD = 50;

  private final Problem problem;
  private final Sampled plant;
  private final Controller controller;
  private final Controller loop;
  private final Neighbours neighbours;
  private final Climb inside;
  private final Climb outside;
  private final Climb warm;
  private final List<State> ordinary = new ArrayList<>();
  private long spent;

  private SlowStates(Design design, CompiledController compiled) {
    problem = design.problem();
    plant = design.plant();
    controller = compiled.newController();
    loop = compiled.newController();
    neighbours = new Neighbours(design);
    inside = new Climb(neighbours, state -> workIf(true, state.solveWith(controller)));
    outside = new Climb(neighbours, state -> workIf(false, state.recoverWith(controller)));
    warm = new Climb(neighbours, this::warmWork);
  }

  /** Returns the slowest states found in {@code budget} units of work, then some ordinary ones. */
  public static List<State> find(Design design, CompiledController compiled, long budget) {
    return find(design, compiled, budget, List.of());
  }

  /** Also tries the rays through {@code known} states, such as those of another horizon. */
  static List<State> find(
      Design design, CompiledController compiled, long budget, List<State> known) {
    SlowStates search = new SlowStates(design, compiled);
    search.offer(design.problem().initial());
    for (State state : known.subList(0, Math.max(0, known.size() - ORDINARY))) {
      search.offer(state);
      search.bisect(state.moved(-1, design.problem().origin()));
    }
    search.spent = 0;
    for (long ray = 0; search.spent < budget / 4 || ray < FEWEST_RAYS; ray++) {
      search.explore(ray);
    }
    search.climb(search.inside, budget * 6 / 10);
    search.climb(search.outside, budget * 8 / 10);
    Stream.of(search.inside.states(), search.outside.states(), search.ordinary)
        .flatMap(List::stream)
        .forEach(search.warm::offer);
    search.climb(search.warm, budget);
    return Stream.of(
            search.inside.states(), search.outside.states(), search.warm.states(), search.ordinary)
        .flatMap(List::stream)
        .toList();
  }

  private void climb(Climb climb, long until) {
    boolean goesOn = true;
    while (goesOn && spent < until) {
      goesOn = climb.step();
    }
  }

  private void offer(State state) {
    inside.offer(state);
    outside.offer(state);
  }

  private void explore(long ray) {
    // Every other ray has the longest horizon and a full bucket, which admit the most schedules.
    boolean widest = ray % 2 == 0;
    long level = widest ? problem.bucket().size() : neighbours.anyLevel();
    long k = widest && problem.tuning().variant() == 1 ? 0 : ray / 2 % problem.basePeriod();
    bisect(
        neighbours.moved(
            new State(k, level, new double[problem.states()], new double[problem.inputs()]), 1));
  }

  /** Offers the slowest state on each side of the edge. The direction counts from the origin. */
  private void bisect(State direction) {
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double[] slowest = new double[2];
    long[] most = {-1, -1};
    for (int i = 0; i < BISECTIONS; i++) {
      double scale = Double.isInfinite(high) ? Math.max(0.25, 3 * low) : (low + high) / 2;
      Decision decision = charged(along(direction, scale).solveWith(controller));
      int side = isExact(decision) ? 0 : 1;
      low = side == 0 ? scale : low;
      high = side == 0 ? high : scale;
      slowest[side] = decision.work() > most[side] ? scale : slowest[side];
      most[side] = Math.max(most[side], decision.work());
    }
    inside.offer(along(direction, slowest[0]));
    outside.offer(along(direction, slowest[1]));
    if (ordinary.size() < ORDINARY) {
      ordinary.add(
          along(direction, neighbours.random.nextDouble() * (Double.isInfinite(high) ? 1 : low)));
    }
  }

  private State along(State direction, double scale) {
    return direction.scaled(scale).moved(1, problem.origin());
  }

  private static boolean isExact(Decision decision) {
    return decision.status() != Status.RELAXED && decision.status() != Status.INFEASIBLE;
  }

  private long workIf(boolean exact, Decision decision) {
    return isExact(charged(decision)) == exact ? decision.work() : -1;
  }

  private long warmWork(State state) {
    long most = 0;
    for (WarmStep.Errand errand : WarmStep.errands(problem)) {
      long before = spent;
      most =
          Math.max(
              most, charged(new WarmStep(problem, plant, loop, state, errand).decide()).work());
      // The first step has taken about as much.
      spent += spent - before;
    }
    return most;
  }

  private Decision charged(Decision decision) {
    spent += OVERHEAD + Math.max(Math.min(HARD_PROBE, decision.work()), decision.work() / DISCOUNT);
    return decision;
  }
}
