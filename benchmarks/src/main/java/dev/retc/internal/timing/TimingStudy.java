package dev.retc.internal.timing;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Workload;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Times a design at several horizons, on given states or on the slowest that a search finds. */
public final class TimingStudy {
  /** About a second and a half of searching for each horizon. */
  public static final long SEARCH_WORK = 100_000_000;

  public static final long THOROUGH_SEARCH_WORK = 10 * SEARCH_WORK;

  public static final int SIMULATED_STEPS = 500;

  /** No further horizon is started after this long, unless the user has listed them. */
  private static final long EXPLORE_NANOS = 36_000_000_000L;

  private static final long LARGEST_DEFAULT_TABLES = 150_000_000;

  /** Beyond this many microseconds a decision, even a short search takes too long. */
  private static final double SLOWEST_DEFAULT = 20_000;

  private final Design design;
  private final Optional<List<State>> given;
  private final Stopwatch stopwatch;
  private final long searchWork;
  private final Consumer<String> progress;

  /** The states that each horizon was timed on. */
  private final NavigableMap<Integer, List<State>> timed = new TreeMap<>();

  public TimingStudy(
      Design design,
      Optional<List<State>> given,
      Stopwatch stopwatch,
      long searchWork,
      Consumer<String> progress) {
    this.design = design;
    this.given = given;
    this.stopwatch = stopwatch;
    this.searchWork = searchWork;
    this.progress = progress;
  }

  /** Times the listed horizons, after checking that each is possible. */
  public List<HorizonTiming> measure(List<Integer> horizons) {
    horizons.forEach(horizon -> at(horizon).compile());
    return horizons.stream().sorted().distinct().map(this::measure).toList();
  }

  /**
   * Times the problem's own horizon, then longer ones while they fit {@code budget} microseconds,
   * or shorter ones until one does.
   */
  public List<HorizonTiming> explore(double budget) {
    long end = System.nanoTime() + EXPLORE_NANOS;
    Problem.Tuning tuning = design.problem().tuning();
    int shortest = tuning.variant() == 1 ? design.problem().basePeriod() : 1;
    List<HorizonTiming> timings = new ArrayList<>();
    // The answer lies between these; a step into the unknown is a quarter of the horizon.
    int fits = shortest - 1;
    int fails = Integer.MAX_VALUE;
    int horizon = tuning.horizon();
    while (horizon > fits && horizon < fails && System.nanoTime() < end) {
      HorizonTiming timing = measure(horizon);
      timings.add(timing);
      if (timing.worst() > budget) {
        fails = horizon;
      } else if (timing.worst() > SLOWEST_DEFAULT) {
        break;
      } else {
        fits = horizon;
      }
      horizon = fails == Integer.MAX_VALUE ? affordableAfter(fits) : fits + (fails - fits) / 2;
    }
    timings.sort(Comparator.comparingInt(HorizonTiming::horizon));
    return timings;
  }

  /** Times a horizon that has been measured once more, under a work limit. */
  public Limited limit(int horizon, long units) {
    Design free = at(horizon);
    Design limited = free.retuned(Keys.WORK_LIMIT.is(units));
    CompiledController compiled = limited.compile();
    List<State> states = Objects.requireNonNull(timed.get(horizon));
    progress.accept("horizon " + horizon + ": timing a work limit");
    Controller controller = compiled.newController();
    return new Limited(
        HorizonTiming.measure(new Workload(limited.problem(), compiled, states), stopwatch),
        units,
        states.stream().filter(state -> state.recoverWith(controller).wasCutShort()).count(),
        states.size(),
        simulatedCost(limited) / simulatedCost(free));
  }

  /**
   * The cost of the problem's scenario over {@link #SIMULATED_STEPS}, or NaN if it cannot start.
   */
  public static double simulatedCost(Design design) {
    try {
      return Simulator.run(
              design.problem(), Policy.rollout(design.problem(), design.compile()), SIMULATED_STEPS)
          .cost();
    } catch (JobFailed infeasible) {
      return Double.NaN;
    }
  }

  private int affordableAfter(int horizon) {
    int next = horizon + Math.max(2, horizon / 4);
    while (next > horizon && !isAffordable(next)) {
      next--;
    }
    return next;
  }

  private boolean isAffordable(int horizon) {
    try {
      return at(horizon).compile().tableBytes() <= LARGEST_DEFAULT_TABLES;
    } catch (BadInput tooLong) {
      return false;
    }
  }

  private Design at(int horizon) {
    return design.retuned(Keys.HORIZON.is(horizon));
  }

  private HorizonTiming measure(int horizon) {
    Design retuned = at(horizon);
    CompiledController compiled = retuned.compile();
    if (given.isEmpty()) {
      progress.accept("horizon " + horizon + ": searching for slow states");
    }
    List<State> shorter =
        Optional.ofNullable(timed.floorEntry(horizon)).map(Map.Entry::getValue).orElse(List.of());
    List<State> states =
        given.orElseGet(() -> SlowStates.find(retuned, compiled, searchWork, shorter));
    timed.put(horizon, states);
    progress.accept("horizon " + horizon + ": timing " + states.size() + " states");
    return HorizonTiming.measure(new Workload(retuned.problem(), compiled, states), stopwatch);
  }
}
