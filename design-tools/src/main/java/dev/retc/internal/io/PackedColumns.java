package dev.retc.internal.io;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Equally long columns of numbers as short text: the Base64 of a zlib stream, which holds the
 * number of rows as a 32-bit integer and then each column as doubles, all big-endian.
 */
public final class PackedColumns {
  /** More than the largest CSV file can hold. */
  private static final long MOST_NUMBERS = 1 << 25;

  private PackedColumns() {}

  public static String pack(double[][] columns) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater quick = new Deflater(Deflater.BEST_SPEED);
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes, quick)))) {
      out.writeInt(columns[0].length);
      for (double[] column : columns) {
        for (double number : column) {
          out.writeDouble(number);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      quick.end();
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  /** Returns nothing if the text is damaged, or holds another number of columns. */
  public static Optional<double[][]> unpack(String text, int count) {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                new InflaterInputStream(
                    new ByteArrayInputStream(Base64.getDecoder().decode(text)))))) {
      int rows = in.readInt();
      if (rows < 0 || (long) rows * count > MOST_NUMBERS) {
        return Optional.empty();
      }
      double[][] columns = new double[count][rows];
      for (double[] column : columns) {
        for (int i = 0; i < rows; i++) {
          column[i] = in.readDouble();
        }
      }
      return in.read() < 0 ? Optional.of(columns) : Optional.empty();
    } catch (IOException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }
}
