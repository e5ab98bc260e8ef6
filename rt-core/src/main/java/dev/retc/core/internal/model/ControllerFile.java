package dev.retc.core.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.retc.core.internal.linalg.Matrix;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** Reads and writes controller files, whose format docs/controller-file.md gives. */
public final class ControllerFile {
  private static final int NEWEST_VERSION = 3;

  /** A reader passes over entries that it does not know. Without these it would decide wrongly. */
  private static final List<String> SINCE_VERSION_2 =
      List.of("V", "periodic", "tightening", "N", "origin", "past inputs", "E0");

  private static final List<String> SINCE_VERSION_3 = List.of("Bd", "preview", "send cost", "loss");

  /** The first byte is not ASCII and a line end follows, so a transfer as text shows at once. */
  private static final byte[] MAGIC = {(byte) 0x89, 'R', 'E', 'T', 'C', '\r', '\n', 0};

  private static final int LARGEST = 256 << 20;

  private ControllerFile() {}

  public static void write(Entries entries, Path file) throws IOException {
    byte[] bytes = encode(entries);
    WholeFile.replace(
        file,
        draft ->
            Files.write(
                draft,
                bytes,
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.WRITE,
                StandardOpenOption.SYNC));
  }

  private static byte[] encode(Entries entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.write(MAGIC);
    out.writeInt(oldestVersion(entries));
    out.writeInt(entries.texts.size());
    for (Map.Entry<String, String> text : entries.texts.entrySet()) {
      writeText(out, text.getKey());
      writeText(out, text.getValue());
    }
    out.writeInt(entries.matrices.size());
    for (Map.Entry<String, Matrix> entry : entries.matrices.entrySet()) {
      Matrix matrix = entry.getValue();
      writeText(out, entry.getKey());
      out.writeInt(matrix.rows());
      out.writeInt(matrix.columns());
      for (int i = 0; i < matrix.rows(); i++) {
        for (double value : matrix.row(i)) {
          out.writeDouble(value);
        }
      }
    }
    out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    if (bytes.size() > LARGEST) {
      throw new IOException("a controller file may hold " + (LARGEST >> 20) + " MB at most");
    }
    return bytes.toByteArray();
  }

  private static int oldestVersion(Entries entries) {
    if (SINCE_VERSION_3.stream().anyMatch(entries::has)) {
      return 3;
    }
    boolean stabilityFirst = entries.number("stability first", 0) != 0;
    return stabilityFirst || SINCE_VERSION_2.stream().anyMatch(entries::has) ? 2 : 1;
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static Entries read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LARGEST);
    }
    if (!Arrays.equals(Arrays.copyOf(bytes, MAGIC.length), MAGIC)) {
      throw new IOException(file + " is not a controller file, or its first bytes are damaged");
    }
    int end = bytes.length - Integer.BYTES;
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (end < MAGIC.length + Integer.BYTES || in.getInt(end) != checksum(bytes, end)) {
      throw new IOException(file + " is damaged or cut short: its checksum is wrong");
    }
    int version = in.position(MAGIC.length).limit(end).getInt();
    if (version < 1 || version > NEWEST_VERSION) {
      throw new IOException(
          "%s has format version %s, but this retc reads only 1 to %s"
              .formatted(file, version, NEWEST_VERSION));
    }
    try {
      return decode(in);
    } catch (BufferUnderflowException e) {
      throw new IOException(file + " is damaged: its entries do not match its length", e);
    }
  }

  private static Entries decode(ByteBuffer in) {
    Entries entries = new Entries();
    for (int left = count(in, 1); left > 0; left--) {
      entries.texts.put(readText(in), readText(in));
    }
    for (int left = count(in, 1); left > 0; left--) {
      String name = readText(in);
      int rows = count(in, 1);
      Matrix matrix = new Matrix(rows, count(in, (long) rows * Double.BYTES));
      for (int i = 0; i < rows; i++) {
        Arrays.setAll(matrix.row(i), unused -> in.getDouble());
      }
      entries.matrices.put(name, matrix);
    }
    return entries;
  }

  private static String readText(ByteBuffer in) {
    byte[] bytes = new byte[count(in, 1)];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  /** Reads a count of items, refusing one that the rest of the file cannot hold. */
  private static int count(ByteBuffer in, long bytesEach) {
    int count = in.getInt();
    if (count < 0 || count * bytesEach > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return count;
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
