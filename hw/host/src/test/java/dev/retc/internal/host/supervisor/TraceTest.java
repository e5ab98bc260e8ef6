package dev.retc.internal.host.supervisor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.retc.internal.host.exchange.Exchange;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.host.loop.Lab;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Step;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceTest {
  private final Problem motor = Lab.example("dc-motor");

  @Test
  void fullRingLosesRowsButNeitherBlocksNorMiscounts() {
    Exchange exchange = new Exchange(ByteBuffer.allocateDirect(1 << 13), motor);
    Row row = new Row(motor);
    row.step.stageCost = 0.5;
    for (row.step.k = 0; row.step.k < 1000; row.step.k++) {
      exchange.publish(row);
    }
    long read = 0;
    while (exchange.poll(row)) {
      assertThat(row.step.k).isEqualTo(read++);
    }
    assertThat(read)
        .isPositive()
        .isLessThan(1000)
        .isEqualTo(1000 - exchange.total(Total.LOST_ROWS));
    assertThat(exchange.cost()).isEqualTo(500);
    exchange.publish(row);
    assertThat(exchange.poll(row)).isTrue();
  }

  @Test
  void fullDiskIsReportedOnceAndItsRowsAreCounted() throws IOException {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full));
    List<String> warnings = new ArrayList<>();
    try (TraceFile trace = new TraceFile(full, motor, warnings::add)) {
      for (int i = 0; i < 3; i++) {
        trace.add(new Step(motor));
        trace.flush();
      }
      assertThat(trace.lostRows()).isEqualTo(3);
    }
    assertThat(warnings).singleElement().asString().contains("No space left");
  }

  @Test
  void runThatNeverStartsKeepsAnOldTrace(@TempDir Path directory) throws IOException {
    Path file = Files.writeString(directory.resolve("trace.csv"), "old");
    try (TraceFile trace = new TraceFile(file, motor, warning -> {})) {
      trace.flush();
    }
    assertThat(file).hasContent("old");
  }
}
