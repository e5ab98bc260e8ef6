package dev.retc.internal.timing;

import com.sun.management.ThreadMXBean;
import dev.retc.internal.design.Workload;
import dev.retc.internal.problem.State;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What was measured at one horizon. Times are in microseconds.
 *
 * @param recovery over the states that have no plan; zero if there are none
 * @param tail what the machine added to single decisions, at 99.9 % and at most
 * @param microsPerUnit the slowest pace seen among the decisions with the most work
 */
public record HorizonTiming(
    int horizon,
    long schedules,
    long tableBytes,
    Spread cold,
    Spread warm,
    Spread recovery,
    Tail tail,
    long worstWork,
    double microsPerUnit,
    long allocatedBytes,
    State slowest) {

  /** The median and the worst, over states, of each state's typical time. */
  public record Spread(double median, double worst) {
    public static Spread of(double[] times) {
      return times.length == 0
          ? new Spread(0, 0)
          : new Spread(Samples.median(times), Arrays.stream(times).max().orElseThrow());
    }
  }

  /** Interrupts, other processes and cold caches. */
  public record Tail(double rare, double most) {}

  public static HorizonTiming measure(Workload workload, Stopwatch stopwatch) {
    Trials trials = new Trials(workload);
    int count = trials.count();
    int states = workload.states().size();
    long[] work = new long[count];
    long allocated = countWork(trials, work);
    Samples samples = stopwatch.time(DecisionBenchmark.class, workload, count, Map.of());
    double[] times = samples.typical(0, count);
    long worstWork = Arrays.stream(work).max().orElseThrow();
    int slowest =
        IntStream.range(0, states)
            .boxed()
            .max(Comparator.comparingDouble(i -> times[i]))
            .orElseThrow();
    return new HorizonTiming(
        workload.compiled().horizon(),
        workload.compiled().schedules(),
        workload.compiled().tableBytes(),
        Spread.of(samples.typical(0, states)),
        Spread.of(samples.typical(states, 2 * states)),
        Spread.of(samples.typical(2 * states, count)),
        new Tail(samples.added(99.9), samples.added(100)),
        worstWork,
        IntStream.range(0, count)
            .filter(i -> work[i] >= worstWork / 4)
            .mapToDouble(i -> times[i] / Math.max(1, work[i]))
            .max()
            .orElseThrow(),
        allocated,
        workload.states().get(slowest));
  }

  /** Notes each trial's work, and returns the bytes that they all allocated. */
  private static long countWork(Trials trials, long[] work) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    for (int i = 0; i < work.length; i++) {
      trials.prepare(i);
      long before = threads.getCurrentThreadAllocatedBytes();
      work[i] = trials.decide(i).work();
      allocated += threads.getCurrentThreadAllocatedBytes() - before;
    }
    return allocated;
  }

  public double worst() {
    return Math.max(Math.max(cold.worst, warm.worst), recovery.worst);
  }
}
