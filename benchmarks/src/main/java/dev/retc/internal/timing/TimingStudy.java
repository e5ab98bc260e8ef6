package dev.retc.internal.timing;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Workload;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Times a design at several horizons, on given states or on the slowest that a search finds. */
public final class TimingStudy {
  /** About a second and a half of searching for each horizon. */
  public static final long SEARCH_WORK = 100_000_000;

  /** No further horizon is started after this long, unless the user has listed them. */
  private static final long PATIENCE_NANOS = 36_000_000_000L;

  private static final long LARGEST_DEFAULT_TABLES = 150_000_000;

  /** Beyond this many microseconds a decision, even a short search takes too long. */
  private static final double SLOWEST_DEFAULT = 20_000;

  private final Design design;
  private final Optional<List<State>> given;
  private final Stopwatch stopwatch;
  private final long searchWork;
  private final Consumer<String> progress;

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
    long end = System.nanoTime() + PATIENCE_NANOS;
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
    return design.retuned("controller.horizon=" + horizon);
  }

  private HorizonTiming measure(int horizon) {
    Design retuned = at(horizon);
    CompiledController compiled = retuned.compile();
    if (given.isEmpty()) {
      progress.accept("horizon " + horizon + ": searching for slow states");
    }
    List<State> states =
        given.orElseGet(() -> SlowStates.find(retuned, compiled.newController(), searchWork));
    progress.accept("horizon " + horizon + ": timing " + states.size() + " states");
    return HorizonTiming.measure(new Workload(retuned.problem(), compiled, states), stopwatch);
  }
}
