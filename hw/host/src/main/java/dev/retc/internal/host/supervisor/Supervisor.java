package dev.retc.internal.host.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.internal.design.InfeasibleStart;
import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.FirstEstimate;
import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.Lines;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.exchange.SharedFile;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.host.trip.Trip;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Tracking;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Starts the loop in a JVM of its own, and does for it all that allocates or may block. */
public final class Supervisor {
  private static final long POLL_MILLIS = 20;

  private final Job job;
  private final Problem problem;
  private final RunOptions options;
  private final Path sharedFile;
  private final Exchange exchange;

  public Supervisor(Job job, RunOptions options) {
    this.job = job;
    this.options = options;
    problem = job.problem();
    try {
      sharedFile = SharedFile.create();
      exchange = new Exchange(SharedFile.map(sharedFile), problem);
    } catch (IOException e) {
      throw cannotStart(e);
    }
  }

  /** Ends the run at its next step. Any thread may call this. */
  public void stop() {
    exchange.requestStop();
  }

  /** Returns a count as it stands now. Any thread may call this. */
  public long total(Total total) {
    return exchange.total(total);
  }

  /** Changes the setpoint at the run's next step. One thread at a time may call this. */
  public void steerTo(double[] setpoint) {
    exchange.postSetpoint(setpoint);
  }

  /**
   * Runs to the end, and passes on the rows and the notes.
   *
   * @throws JobFailed if the board was never armed
   */
  public RunReport run(Optional<Path> trace, RunListener listener) {
    try (RowReader rows = new RowReader(problem, exchange, trace, listener)) {
      Process process = LoopJvm.start(job, sharedFile, options);
      try {
        CompletableFuture<String> last =
            CompletableFuture.supplyAsync(
                () -> lastLine(process, listener::note), task -> new Thread(task).start());
        while (!process.waitFor(options.paced() ? POLL_MILLIS : 1, TimeUnit.MILLISECONDS)) {
          rows.drain();
        }
        rows.drain();
        Optional<String> failure = failure(last.join(), process.exitValue());
        if (failure.isPresent() && exchange.total(Total.STEPS) == 0) {
          throw new JobFailed(failure.get());
        }
        return rows.report(failure);
      } finally {
        stop();
      }
    } catch (IOException e) {
      throw cannotStart(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new JobFailed("the run was interrupted", e);
    }
  }

  /** Passes on all but the line that tells how the process ended, and returns that, or "". */
  private static String lastLine(Process process, Consumer<String> notes) {
    String last = "";
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith(Lines.END) || line.startsWith(Lines.REFUSED)) {
          last = line;
          // A JVM is slow to exit while one of its threads still waits for input.
          process.getOutputStream().close();
        } else if (!LoopJvm.isEcho(line)) {
          notes.accept(line.startsWith(Lines.NOTE) ? line.substring(Lines.NOTE.length()) : line);
        }
      }
    } catch (IOException e) {
      notes.accept("Lost the loop's messages: " + e.getMessage());
    }
    return last;
  }

  private Optional<String> failure(String last, int exitValue) {
    if (last.startsWith(Lines.REFUSED)) {
      return Optional.of(last.substring(Lines.REFUSED.length()));
    }
    if (last.isEmpty() && exchange.isStopRequested() && exchange.total(Total.STEPS) == 0) {
      return Optional.of("stopped before the first step");
    }
    if (last.isEmpty()) {
      return Optional.of(
          "the loop's JVM died with status "
              + exitValue
              + "; the board goes safe by itself once its last update expires");
    }
    String[] parts = last.substring(Lines.END.length()).split(" ", 2);
    Ending ending = Ending.valueOf(parts[0]);
    return ending == Ending.DONE
        ? Optional.empty()
        : Optional.of(
            ending == Ending.INFEASIBLE && job instanceof Job.ClosedLoop closed
                ? explainStart(closed.compiled())
                : parts[1]);
  }

  /**
   * Repeats the loop's first decision here, where there is a collector to pay for explaining it.
   */
  private String explainStart(CompiledController compiled) {
    double[] measurement = new double[problem.outputs()];
    exchange.getFirstMeasurement(measurement);
    double[] safe = new Channels(problem).safe();
    int delay = problem.hardware().delay();
    Tracking tracking = new Tracking(problem, compiled, safe, delay);
    tracking.reach(0);
    Controller controller = tracking.controller;
    double[] state = new double[problem.states()];
    new FirstEstimate(problem).write(measurement, state);
    controller.setEstimate(state);
    controller.step(measurement);
    return InfeasibleStart.explain(problem, compiled, controller, safe, delay)
        + ". At the start, "
        + Trip.readings(problem, measurement);
  }

  private static JobFailed cannotStart(IOException e) {
    return new JobFailed("cannot start the loop: " + BadInput.reason(e), e);
  }
}
