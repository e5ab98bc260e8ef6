package dev.retc.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
  /** The second byte of this Japanese letter is a backslash in ASCII. */
  @ParameterizedTest
  @CsvSource({"MS932, MS932, 表", "windows-1251, windows-1251, Маятник", "UTF-8, windows-1252, Öl"})
  void readsTheMachinesCodePageOrElseTheWesternOne(
      String machine, String saved, String name, @TempDir Path directory) throws IOException {
    Path file = Files.write(directory.resolve("text"), ("name = " + name).getBytes(saved));
    String before = System.setProperty("native.encoding", machine);
    try {
      assertThat(TextFile.read(file, 1)).isEqualTo("name = " + name);
    } finally {
      System.setProperty("native.encoding", before);
    }
  }
}
