package dev.retc.internal.host.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import dev.retc.internal.design.Workload;
import dev.retc.internal.host.board.Adapter;
import dev.retc.internal.host.board.ExclusivePort;
import dev.retc.internal.host.board.VirtualBoard;
import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.Lines;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.exchange.SharedFile;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.SerialTransport;
import dev.retc.protocol.Transport;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/**
 * The loop's own JVM, which never collects garbage. The supervisor starts it, and reads its {@link
 * Lines}.
 */
public final class LoopProcess {

  private final PrintStream out = new PrintStream(System.out, true, UTF_8);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Job job;
  private final Problem problem;
  private final Exchange exchange;
  private final RunOptions options;

  private LoopProcess(Job job, Exchange exchange, RunOptions options) {
    this.job = job;
    this.exchange = exchange;
    this.options = options;
    problem = job.problem();
  }

  /** Takes the job's directory, the exchange's file and the {@link RunOptions}. */
  public static void main(String[] args) throws IOException {
    Job job = Job.read(Path.of(args[0]));
    Exchange exchange = new Exchange(SharedFile.map(Path.of(args[1])), job.problem());
    // Now, so that nothing is left behind even if both processes are killed.
    Workload.delete(Path.of(args[0]));
    SharedFile.delete(Path.of(args[1]));
    LoopProcess process =
        new LoopProcess(job, exchange, RunOptions.of(List.of(args).subList(2, args.length)));
    try {
      process.out.println(Lines.END + process.run());
    } catch (LinkException | BadInput | JobFailed e) {
      process.out.println(Lines.REFUSED + e.getMessage());
    } finally {
      process.ended.countDown();
    }
  }

  /** Runs a job's loop here and on no board, only to load its classes. */
  public static void rehearse(Job job) throws LinkException {
    WarmUp.runOnce(job, 100);
  }

  /** Returns the rest of the last line. */
  private String run() throws LinkException {
    stopWithSupervisor();
    // First, so that a wrong port is reported at once, and a reset board starts meanwhile.
    try (Transport transport = connect()) {
      FutureTask<Session> greeting = new FutureTask<>(() -> new Session(job, transport));
      new Thread(greeting).start();
      double fallbackMicros = warmUp();
      Session session = await(greeting);
      WarmUp.line(transport);
      stopAtExit();
      double linkMicros = session.configure();

      ControlLoop loop = session.loop(exchange, options.isVirtual() ? 0 : Lateness.RESONATOR_DRIFT);
      if (options.paced()) {
        loop.limitSearchTo(timing(session, linkMicros, fallbackMicros));
      }
      double lifetime =
          session.configuration.lifetime() * session.configuration.periodMicros() / 1e6;
      out.println(
          Lines.NOTE
              + "Without updates the outputs go safe within "
              + Numbers.brief(lifetime, 3)
              + " s.");
      Ending ending = measured(loop);
      return ending.name() + " " + loop.explain(ending);
    }
  }

  private static Session await(FutureTask<Session> greeting) {
    try {
      return greeting.get();
    } catch (ExecutionException e) {
      throw new JobFailed(
          String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new JobFailed("the run was interrupted", e);
    }
  }

  private Transport connect() throws LinkException {
    return options.isVirtual()
        ? new VirtualBoard(problem, options.paced())
        : ExclusivePort.open(options.port(), problem.hardware().baud());
  }

  /** Returns the microseconds of a decision without a search, or 0 if time does not matter. */
  private double warmUp() throws LinkException {
    if (options.paced() && job instanceof Job.ClosedLoop closed) {
      return WarmUp.solverAndLoop(closed);
    }
    WarmUp.loop(job);
    return 0;
  }

  private void stopAtExit() throws LinkException {
    if (options.isVirtual()) {
      Runtime.getRuntime().addShutdownHook(new Thread(this::stopAndWait));
    } else {
      SerialTransport.beforeExit(this::stopAndWait);
    }
  }

  /** Measures the line, and refuses a loop that cannot be in time. */
  private Timing timing(Session session, double linkMicros, double fallbackMicros) {
    Session.Latency latency = options.isVirtual() ? new Session.Latency(0, 0) : session.latency();
    Timing timing =
        new Timing(
            session.configuration.periodMicros(),
            Math.max(1, problem.hardware().delay()),
            linkMicros + latency.usual(),
            linkMicros + latency.worst(),
            fallbackMicros);
    Optional<String> advice =
        options.isVirtual() ? Optional.empty() : Adapter.advice(options.port(), latency.usual());
    timing.check(advice);
    advice.ifPresent(text -> out.println(Lines.NOTE + text));
    if (!options.isVirtual()) {
      out.println(Lines.NOTE + timing.roundTrip());
    }
    if (job instanceof Job.ClosedLoop) {
      out.println(
          Lines.NOTE
              + "A search may take %s us of the %s us that are left."
                  .formatted(
                      Numbers.brief(timing.longestSearchNanos() / 1e3, 3),
                      Numbers.brief(timing.left(), 3)));
    }
    return timing;
  }

  private Ending measured(ControlLoop loop) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
    if (options.paced()) {
      out.println(Lines.NOTE + "Real time: " + RealTime.request(options.cpu()) + ".");
    }
    Runtime runtime = Runtime.getRuntime();
    long free = runtime.freeMemory();
    long allocated = threads.getCurrentThreadAllocatedBytes();
    Ending ending = loop.run(options.steps());
    exchange.setTotal(Total.ALLOCATED_BYTES, threads.getCurrentThreadAllocatedBytes() - allocated);
    exchange.setTotal(Total.HEAP_GROWTH_BYTES, free - runtime.freeMemory());
    exchange.setTotal(
        Total.COLLECTIONS,
        collectors.stream().mapToLong(GarbageCollectorMXBean::getCollectionCount).sum());
    return ending;
  }

  /** The supervisor never writes to standard input, so that ends just when it dies. */
  private void stopWithSupervisor() {
    Thread watcher =
        new Thread(
            () -> {
              try {
                System.in.read();
              } catch (IOException e) {
                out.println(Lines.NOTE + "Lost the supervisor: " + e.getMessage());
              }
              exchange.requestStop();
            });
    watcher.setDaemon(true);
    watcher.start();
  }

  /** Ctrl-C reaches this process too, and must not end it before the board is stopped. */
  private void stopAndWait() {
    exchange.requestStop();
    try {
      ended.await(20, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
