package dev.retc.internal.peers;

import dev.retc.internal.design.Workload;
import dev.retc.internal.timing.TrialOrder;
import java.nio.file.Path;
import java.util.function.DoubleSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.IterationParams;

/** Times one {@link Contender} on one state in each iteration. */
@State(Scope.Thread)
public class PeerBenchmark {
  @Param(Contender.RETC)
  public String solver;

  @Param("")
  public String daqpLibrary;

  @Param("")
  public String workload;

  @Param("0")
  public int horizon;

  @Param("0")
  public long warmUpMillis;

  private Workload loaded;
  private Contender contender;
  private TrialOrder order;
  private int trial;
  private DoubleSupplier prepared = () -> Double.NaN;

  @Setup(Level.Trial)
  public void load() {
    loaded = Workload.read(Path.of(workload));
    contender = Contender.named(solver, loaded, daqpLibrary);
    order = new TrialOrder(loaded.states().size());
    long end = System.nanoTime() + warmUpMillis * 1_000_000;
    for (trial = 0; System.nanoTime() < end; trial = (trial + 1) % loaded.states().size()) {
      prepare();
      solve();
    }
  }

  @Setup(Level.Iteration)
  public void nextState(IterationParams iteration) {
    trial = order.next(iteration);
  }

  @Setup(Level.Invocation)
  public void prepare() {
    prepared = contender.prepare(loaded.states().get(trial));
  }

  @Benchmark
  public double solve() {
    return prepared.getAsDouble();
  }
}
