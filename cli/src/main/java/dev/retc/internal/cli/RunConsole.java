package dev.retc.internal.cli;

import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.host.supervisor.JobControl;
import dev.retc.internal.host.supervisor.RunListener;
import dev.retc.internal.host.supervisor.Supervisor;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.report.Page;
import dev.retc.internal.sim.LatestSteps;
import dev.retc.internal.sim.Recording;
import dev.retc.internal.sim.Setpoints;
import dev.retc.internal.sim.Step;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Scanner;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;

/** The terminal during a run: notes, a live status line, and typed setpoints. */
final class RunConsole implements RunListener {
  private static final long STATUS_NANOS = 250_000_000;
  private static final int SHOWN_ENTRIES = 4;

  final Recording recording = new Recording();

  private final Problem problem;
  private final Job job;
  private final long steps;
  private final Supervisor supervisor;
  private final LatestSteps latest;
  private final PrintWriter err;
  private final boolean live = Terminal.isInteractive();
  private final CountDownLatch dismissed = new CountDownLatch(1);
  private volatile boolean over;
  private long shownAt = System.nanoTime();
  private boolean lineReserved;
  private boolean hinted;

  RunConsole(Job job, long steps, Supervisor supervisor, PrintWriter err) {
    this.job = job;
    this.steps = steps;
    problem = job.problem();
    this.supervisor = supervisor;
    this.err = err;
    latest = new LatestSteps(problem);
  }

  @Override
  public synchronized void note(String text) {
    err.println(Words.printable(text));
    err.flush();
    lineReserved = false;
  }

  @Override
  public void warning(String text) {
    note("retc: warning: " + text);
  }

  @Override
  public synchronized void step(Step step, long deadlineMisses) {
    recording.accept(step);
    latest.accept(step);
    if (!live || System.nanoTime() - shownAt < STATUS_NANOS) {
      return;
    }
    shownAt = System.nanoTime();
    if (JobControl.isBackground()) {
      lineReserved = false;
      return;
    }
    if (!lineReserved) {
      if (!hinted) {
        err.println("Type " + commands() + ", and Enter.");
        hinted = true;
      }
      err.println();
      lineReserved = true;
    }
    // Draws on the line above the cursor and returns, so that what is being typed stays in place.
    err.printf(
        "\u001B7\u001B[1A\r\u001B[2K%.79s\u001B8",
        "k "
            + step.k
            + (steps < Long.MAX_VALUE ? " of " + steps : "")
            + "  "
            + step.status
            + "  tokens "
            + step.tokens
            + "  missed "
            + deadlineMisses
            + "  u "
            + few(step.u)
            + "  y "
            + few(step.y));
    err.flush();
  }

  private String commands() {
    return (job instanceof Job.ClosedLoop
            ? Words.count(problem.outputs(), "number") + " for a setpoint, or "
            : "")
        + "q to stop";
  }

  private static String few(double[] values) {
    return String.join(
        " ",
        Arrays.stream(values).limit(SHOWN_ENTRIES).mapToObj(v -> Numbers.brief(v, 3)).toList());
  }

  /** The counters so far, and the plots of the latest steps. */
  Page page() {
    Table table =
        new Table()
            .row("Transmissions", supervisor.total(Total.TRANSMISSIONS))
            .row("Cut short", supervisor.total(Total.CUT_SHORT))
            .row("Faults", RunSummary.faults(Optional.empty(), supervisor::total));
    long done = supervisor.total(Total.STEPS);
    return new Page(problem, done == 0 ? "Starting" : "Running, at step " + done)
        .table(table.rows(), 0)
        .plots(RunSummary.plots(job, latest.recording()));
  }

  /** Reads commands until the stream ends, which does not end the run. */
  void listen() {
    Thread reader =
        new Thread(
            () -> {
              Scanner lines = new Scanner(JobControl.standardInput(), Charset.defaultCharset());
              while (lines.hasNextLine()) {
                obey(lines.nextLine().strip());
              }
              dismissed.countDown();
            });
    reader.setDaemon(true);
    reader.start();
  }

  /** Ends the run, and any wait after it. Any thread may call this. */
  void stop() {
    supervisor.stop();
    dismissed.countDown();
  }

  /**
   * At a terminal, waits after the run until the user has had enough, unless they have stopped it.
   */
  void linger(String prompt) {
    if (live && Interruption.ownsJvm() && dismissed.getCount() > 0 && !JobControl.isBackground()) {
      over = true;
      note(prompt);
      try {
        dismissed.await();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void obey(String line) {
    if (over || line.toLowerCase(Locale.ROOT).matches("q|quit|stop")) {
      stop();
      return;
    }
    double[] setpoint =
        Pattern.compile("[\\s,;\\[\\]]+")
            .splitAsStream(line)
            .filter(word -> !word.isEmpty())
            .mapToDouble(
                word ->
                    word.equalsIgnoreCase("nan")
                        ? Double.NaN
                        : Numbers.parse(word).orElse(Double.POSITIVE_INFINITY))
            .toArray();
    if (job instanceof Job.ClosedLoop closed
        && setpoint.length == problem.outputs()
        && Arrays.stream(setpoint).noneMatch(y -> Math.abs(y) > 1e100)) {
      supervisor.steerTo(setpoint);
      note("Setpoint " + Numbers.brief(setpoint));
      new Setpoints(problem, closed.compiled()).warning(setpoint).ifPresent(this::warning);
    } else if (!line.isEmpty()) {
      warning(Words.quote(line) + " is no setpoint; type " + commands());
    }
  }
}
