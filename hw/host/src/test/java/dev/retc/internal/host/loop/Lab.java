package dev.retc.internal.host.loop;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Design;
import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.Transport;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The loop on a bench, over a line on which a test can make things happen at given steps. */
public final class Lab implements Transport {
  static final Path ROOT = Path.of(System.getProperty("retc.root", "../.."));

  final Exchange exchange;

  /** What to do before the host waits for the sample of a step. */
  final Map<Long, Runnable> before = new HashMap<>();

  /** What becomes of the next frame in each direction; each applies once. */
  UnaryOperator<byte[]> nextToBoard = UnaryOperator.identity();

  UnaryOperator<byte[]> nextToHost = UnaryOperator.identity();

  /** The ticks that pass before any frame reaches the board. */
  int ticksOnTheWay;

  /** A type of message that the board does not know. */
  int unknownType = -1;

  /** Why the last run ended. */
  String explanation;

  private final Problem problem;
  private final Bench bench;

  Lab(Problem problem, Bench bench) {
    this.problem = problem;
    this.bench = bench;
    exchange = new Exchange(ByteBuffer.allocateDirect(1 << 20), problem);
  }

  public static Problem example(String name, String... overrides) {
    return ProblemReader.read(ROOT.resolve("examples/" + name + ".toml")).overridden(overrides);
  }

  static double simulatedCost(Problem problem, int steps) {
    return Simulator.run(problem, Policy.rollout(problem, Design.of(problem).compile()), steps)
        .cost();
  }

  Ending run(long steps) throws LinkException {
    return run(Design.of(problem).compile(), steps);
  }

  Ending run(CompiledController compiled, long steps) throws LinkException {
    return run(new Job.ClosedLoop(problem, compiled), steps);
  }

  Ending run(Job job, long steps) throws LinkException {
    Session session = new Session(job, this);
    session.configure();
    ControlLoop loop = session.loop(exchange, 0);
    Ending ending = loop.run(steps);
    explanation = loop.explain(ending);
    return ending;
  }

  List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (Row row = newRow(); exchange.poll(row); row = newRow()) {
      rows.add(row);
    }
    return rows;
  }

  private Row newRow() {
    return new Row(problem);
  }

  @Override
  public int read(byte[] buffer, boolean wait) {
    Runnable event = wait ? before.remove(exchange.total(Total.STEPS)) : null;
    if (event != null) {
      event.run();
    }
    int count = bench.read(buffer, wait);
    if (count <= 0) {
      return count;
    }
    byte[] changed = nextToHost.apply(Arrays.copyOf(buffer, count));
    nextToHost = UnaryOperator.identity();
    System.arraycopy(changed, 0, buffer, 0, changed.length);
    return changed.length;
  }

  @Override
  public boolean write(byte[] bytes, int length) {
    bench.idle(ticksOnTheWay);
    byte[] changed = nextToBoard.apply(Arrays.copyOf(bytes, length));
    nextToBoard = UnaryOperator.identity();
    return changed.length == 0
        || (length > 2 && bytes[2] == unknownType)
        || bench.write(changed, changed.length);
  }

  @Override
  public void close() {}
}
