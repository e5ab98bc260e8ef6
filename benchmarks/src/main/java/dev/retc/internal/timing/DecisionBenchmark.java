package dev.retc.internal.timing;

import dev.retc.core.Decision;
import dev.retc.internal.design.Workload;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.IterationParams;

/** Times one of the {@link Trials} in each iteration; {@link Stopwatch} runs it. */
@State(Scope.Thread)
public class DecisionBenchmark {
  /** A directory that holds a {@link Workload}. */
  @Param("")
  public String workload;

  /** Only labels the result. */
  @Param("0")
  public int horizon;

  @Param("0")
  public long warmUpMillis;

  private Trials trials;
  private TrialOrder order;
  private int trial;

  /** The JIT must see all states mixed, as it would in service, before any is timed. */
  @Setup(Level.Trial)
  public void load() {
    trials = new Trials(Workload.read(Path.of(workload)));
    order = new TrialOrder(trials.count());
    long end = System.nanoTime() + warmUpMillis * 1_000_000;
    for (int i = 0; System.nanoTime() < end; i = (i + 1) % trials.count()) {
      trials.prepare(i);
      trials.decide(i);
    }
  }

  @Setup(Level.Iteration)
  public void nextTrial(IterationParams iteration) {
    trial = order.next(iteration);
  }

  @Setup(Level.Invocation)
  public void prepare() {
    trials.prepare(trial);
  }

  @Benchmark
  public Decision decide() {
    return trials.decide(trial);
  }
}
