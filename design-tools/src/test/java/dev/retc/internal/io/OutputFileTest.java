package dev.retc.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
  @TempDir Path directory;

  @Test
  void failureHalfWayKeepsTheOldFile() throws IOException {
    Path file = Files.writeString(directory.resolve("out.csv"), "old");
    assertThatThrownBy(
            () ->
                OutputFile.text(
                    file,
                    out -> {
                      out.write("new".repeat(100_000));
                      throw new IOException("No space left on device");
                    }))
        .isInstanceOf(JobFailed.class)
        .hasMessageContaining("No space left");
    assertThat(file).hasContent("old");
    assertThat(directory.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void writesThroughALink() throws IOException {
    Path file = Files.writeString(directory.resolve("real"), "old");
    Path link = Files.createSymbolicLink(directory.resolve("link"), file);
    OutputFile.write(link, "new");
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
  }
}
