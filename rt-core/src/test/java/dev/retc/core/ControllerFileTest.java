package dev.retc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControllerFileTest {
  @TempDir Path directory;
  private Path file;
  private byte[] good;

  @BeforeEach
  void save() throws IOException {
    file = directory.resolve("integrator.retc");
    Integrator.builder().build().save(file);
    good = Files.readAllBytes(file);
  }

  @Test
  void loadedControllerDecidesAsTheSavedOne() throws IOException {
    CompiledController loaded = CompiledController.load(file);
    double[] x = {2.5};
    assertThat(loaded.name()).isEqualTo("Integrator ü");
    assertThat(loaded.period()).isEqualTo(0.01);
    assertThat(loaded.newController().step(x).cost())
        .isEqualTo(Integrator.builder().build().newController().step(x).cost());
    assertThat(directory.toFile().list()).containsExactly("integrator.retc");
  }

  @Test
  void everyFlippedByteAndEveryTruncationIsRefused() throws IOException {
    for (int i = 0; i < good.length; i++) {
      byte[] flipped = good.clone();
      flipped[i] ^= 0x10;
      assertRefused(flipped, "damaged");
      assertRefused(Arrays.copyOf(good, i), "damaged");
    }
  }

  @Test
  void onlyADesignThatAnOlderReaderWouldMisreadGetsTheNewerVersion() throws IOException {
    ControllerBuilder noisy = Integrator.builder().expectedNoise(new double[][] {{1}});
    noisy.build().save(file);
    assertThat(ByteBuffer.wrap(Files.readAllBytes(file)).getInt(8)).isEqualTo(2);
    assertThat(CompiledController.load(file).newController().step(new double[1]).cost())
        .isCloseTo(3 * Integrator.COST, within(1e-12));
    noisy.expectedNoise(new double[][] {{0}}).build().save(file);
    assertThat(ByteBuffer.wrap(Files.readAllBytes(file)).getInt(8)).isEqualTo(1);
  }

  @Test
  void newerVersionIsNamed() throws IOException {
    assertRefused(withInt(8, 99), "format version 99");
  }

  @Test
  void absurdCountBehindAValidChecksumIsRefused() throws IOException {
    assertRefused(withInt(12, Integer.MAX_VALUE), "do not match its length");
    assertRefused(withInt(16, -5), "do not match its length");
  }

  @Test
  void failedSaveLeavesNothingBehind() {
    assertThatIOException().isThrownBy(() -> Integrator.builder().build().save(directory));
    assertThat(directory.toFile().list()).containsExactly("integrator.retc");
  }

  private byte[] withInt(int offset, int value) {
    ByteBuffer bytes = ByteBuffer.wrap(good.clone()).putInt(offset, value);
    CRC32 crc = new CRC32();
    crc.update(bytes.array(), 0, good.length - 4);
    return bytes.putInt(good.length - 4, (int) crc.getValue()).array();
  }

  private void assertRefused(byte[] content, String cause) throws IOException {
    Files.write(file, content);
    assertThatIOException()
        .isThrownBy(() -> CompiledController.load(file))
        .withMessageContaining(cause);
  }
}
