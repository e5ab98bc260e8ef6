package dev.retc.internal.host.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.TraceCsv;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A run's trace, appended in whole lines so that it stays readable whatever kills the run. An old
 * file is replaced only once there is a row. A failed write loses its rows, and the next is tried.
 */
final class TraceFile implements AutoCloseable {
  private final Path path;
  private final Consumer<String> warnings;
  private final StringWriter waiting = new StringWriter();
  private final TraceCsv csv;
  private final String header;
  private @Nullable FileChannel channel;
  private long waitingRows;
  private long goodBytes;
  private long lostRows;

  TraceFile(Path path, Problem problem, Consumer<String> warnings) throws IOException {
    this.path = path;
    this.warnings = warnings;
    csv = new TraceCsv(waiting, problem);
    header = waiting.toString();
    waiting.getBuffer().setLength(0);
  }

  void add(Step step) {
    csv.accept(step);
    waitingRows++;
  }

  void flush() {
    if (waitingRows == 0) {
      return;
    }
    ByteBuffer bytes = UTF_8.encode((goodBytes == 0 ? header : "") + waiting);
    try {
      append(bytes);
      goodBytes += bytes.limit();
    } catch (IOException e) {
      if (lostRows == 0) {
        warnings.accept("cannot write " + path + ": " + BadInput.reason(e) + "; the run goes on");
      }
      lostRows += waitingRows;
    }
    waiting.getBuffer().setLength(0);
    waitingRows = 0;
  }

  private void append(ByteBuffer bytes) throws IOException {
    if (channel == null) {
      channel =
          FileChannel.open(
              path,
              StandardOpenOption.WRITE,
              StandardOpenOption.CREATE,
              StandardOpenOption.TRUNCATE_EXISTING);
    }
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      if (Files.isRegularFile(path)) {
        channel.truncate(goodBytes);
      }
      throw e;
    }
  }

  long lostRows() {
    return lostRows;
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
    }
  }
}
