package dev.retc.internal.host.supervisor;

import dev.retc.core.Status;
import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.StepStatus;
import dev.retc.internal.sim.Tally;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Empties the ring into the trace, the tally and the histograms, in memory that stays flat. */
final class RowReader implements AutoCloseable {
  private static final int ROWS_PER_WRITE = 500;
  private static final int DIGITS = 3;

  private final Exchange exchange;
  private final RunListener listener;
  private final @Nullable TraceFile trace;
  private final Row row;
  private final Tally tally;
  private final Overrun overrun;
  private final Histogram response = new Histogram(DIGITS);
  private final Histogram lateness = new Histogram(DIGITS);

  RowReader(Problem problem, Exchange exchange, Optional<Path> file, RunListener listener)
      throws IOException {
    this.exchange = exchange;
    this.listener = listener;
    trace = file.isEmpty() ? null : new TraceFile(file.get(), problem, listener::warning);
    row = new Row(problem);
    overrun = new Overrun(problem);
    tally = new Tally(problem, new Channels(problem).safe());
  }

  void drain() {
    int rows;
    do {
      for (rows = 0; rows < ROWS_PER_WRITE && exchange.poll(row); rows++) {
        take();
      }
      if (trace != null) {
        trace.flush();
      }
    } while (rows == ROWS_PER_WRITE);
  }

  private void take() {
    row.step.status =
        switch (row.status) {
          case Row.SKIPPED -> StepStatus.SKIPPED;
          case Row.RECORDED -> StepStatus.RECORDED;
          default -> StepStatus.of(Status.values()[row.status]);
        };
    if (row.status != Row.SKIPPED) {
      response.recordValue(row.responseNanos);
    }
    lateness.recordValue(row.latenessNanos);
    tally.accept(row.step);
    overrun.accept(row.step);
    if (trace != null) {
      trace.add(row.step);
    }
    listener.step(
        row.step, exchange.total(Total.SKIPPED_STEPS) + exchange.total(Total.LATE_UPDATES));
  }

  RunReport report(Optional<String> failure) {
    Map<Total, Long> totals = new EnumMap<>(Total.class);
    for (Total total : Total.values()) {
      totals.put(total, exchange.total(total));
    }
    totals.merge(Total.LOST_ROWS, trace == null ? 0 : trace.lostRows(), Long::sum);
    return new RunReport(
        exchange.cost(),
        exchange.largestGap(),
        totals,
        tally,
        response,
        lateness,
        failure.or(overrun::failure));
  }

  @Override
  public void close() throws IOException {
    if (trace != null) {
      trace.close();
    }
  }
}
