package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.HdrHistogram.Histogram;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunSummaryTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 10, 400, 600_000})
  void latencyPlotEndsAtTheSlowestStep(long steps) {
    Histogram nanos = new Histogram(3);
    nanos.recordValueWithCount(100, steps - 1);
    nanos.recordValue(2000);
    assertThat(RunSummary.exceeded(nanos, RunSummary.rarities(steps))).endsWith(2.0);
  }
}
