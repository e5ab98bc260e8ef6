package dev.retc.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.ejml.simple.SimpleMatrix;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** MAT files of versions 5 to 7, as MATLAB, Octave and SciPy write them. */
public final class MatFiles {
  private static final int MOST_MEGABYTES = 64;
  private static final long MOST_ELEMENTS = 1_000_000;
  private static final int HEADER_BYTES = 128;

  private MatFiles() {}

  /**
   * Returns a variable, or a struct's field as in "sys.A": a matrix as a list of rows, and a cell
   * array or a three-dimensional array as a list of matrices. A cell array of row vectors, as
   * tfdata gives it, keeps its rows.
   */
  public static List<?> read(Path file, String variable) {
    byte[] bytes = TextFile.bytes(file, MOST_MEGABYTES);
    checkVersion(file, bytes);
    List<String> parts = List.of(variable.split("\\.", -1));
    List<String> names = new ArrayList<>();
    try (MatFile mat =
        Mat5.newReader(Sources.wrap(bytes))
            .disableSubsystemProcessing()
            .setEntryFilter(
                header -> {
                  names.add(header.getName());
                  return header.getName().equals(parts.get(0))
                      && isSmall(header.getDimensions(), file, variable);
                })
            .readMat()) {
      // The reader returns objects and strings whatever the filter says.
      Optional<Array> named =
          StreamSupport.stream(mat.getEntries().spliterator(), false)
              .filter(entry -> parts.get(0).equals(entry.getName()))
              .map(MatFile.Entry::getValue)
              .findFirst();
      if (named.isEmpty()) {
        throw new BadInput(
            file
                + " has no variable "
                + Words.quote(parts.get(0))
                + ", only "
                + Words.quote(String.join(", ", names))
                + "; name one, as in \"model.mat:A\"");
      }
      Array array = named.get();
      for (String field : parts.subList(1, parts.size())) {
        if (!(array instanceof Struct struct && struct.getFieldNames().contains(field))) {
          throw new BadInput(
              file + " has no struct field " + Words.quote(variable) + "; check its name");
        }
        if (struct.getNumElements() != 1) {
          throw new BadInput(
              "%s: %s is a field of an array of %s structs; save the one that you mean by itself"
                  .formatted(file, Words.quote(variable), struct.getNumElements()));
        }
        array = struct.get(field);
      }
      return values(array, file, variable);
    } catch (BadInput e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      // The reader trusts the sizes and the nesting that a file claims.
      throw new BadInput(
          file + " is damaged or too deeply nested; save the matrices again with -v7", e);
    }
  }

  /**
   * Returns the longest vectors and the columns of the longest matrices, in the file's order. Those
   * of a matrix A are called A1, A2 and so on. A matrix that is wider than tall is read by rows.
   */
  public static Map<String, double[]> columns(Path file) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (String name : realMatrices(file)) {
      double[][] rows =
          read(file, name).stream()
              .map(row -> ((List<?>) row).stream().mapToDouble(Double.class::cast).toArray())
              .toArray(double[][]::new);
      double[][] each =
          rows.length >= rows[0].length ? new SimpleMatrix(rows).transpose().toArray2() : rows;
      IntStream.range(0, each.length)
          .forEach(j -> columns.put(each.length == 1 ? name : name + (j + 1), each[j]));
    }
    int longest =
        columns.values().stream()
            .mapToInt(column -> column.length)
            .max()
            .orElseThrow(
                () ->
                    new BadInput(file + " has no real vector or matrix; save the signals as such"));
    columns.values().removeIf(column -> column.length < longest);
    return columns;
  }

  private static List<String> realMatrices(Path file) {
    byte[] bytes = TextFile.bytes(file, MOST_MEGABYTES);
    checkVersion(file, bytes);
    List<String> names = new ArrayList<>();
    Set<MatlabType> others =
        EnumSet.of(
            MatlabType.Cell,
            MatlabType.Structure,
            MatlabType.Object,
            MatlabType.Character,
            MatlabType.Function,
            MatlabType.Opaque);
    try {
      Mat5.newReader(Sources.wrap(bytes))
          .disableSubsystemProcessing()
          .setEntryFilter(
              header -> {
                int[] size = header.getDimensions();
                if (!others.contains(header.getType())
                    && !header.isComplex()
                    && size.length == 2
                    && size[0] > 0
                    && size[1] > 0) {
                  names.add(header.getName());
                }
                return false;
              })
          .readMat()
          .close();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw new BadInput(file + " is damaged; save it again with -v7", e);
    }
    return names;
  }

  private static void checkVersion(Path file, byte[] bytes) {
    String header = new String(Arrays.copyOf(bytes, HEADER_BYTES), ISO_8859_1);
    if (header.startsWith("MATLAB 7.3") || header.startsWith("\u0089HDF")) {
      throw new BadInput(
          file + " is a MAT file of version 7.3 (HDF5); save it again with save(name, '-v7')");
    }
    if (!header.endsWith("IM") && !header.endsWith("MI")) {
      throw new BadInput(
          file
              + " is not a MAT file of version 5 to 7; in MATLAB or Octave, use save(name, '-v7')");
    }
  }

  private static boolean isSmall(int[] dimensions, Path file, String variable) {
    if (Arrays.stream(dimensions).asDoubleStream().reduce(1, (a, b) -> a * b) > MOST_ELEMENTS) {
      throw new BadInput(
          file
              + ": "
              + Words.quote(variable)
              + " has over a million entries; is it the right variable?");
    }
    return true;
  }

  private static List<?> values(Array array, Path file, String variable) {
    int[] size = array.getDimensions();
    isSmall(size, file, variable);
    if (array instanceof Cell cell) {
      List<? extends List<?>> items =
          IntStream.range(0, cell.getNumElements())
              .mapToObj(i -> values(cell.<Array>get(i), file, variable))
              .toList();
      return holdsPolynomials(cell) ? inRows(items, size[0]) : items;
    }
    if (!(array instanceof Matrix matrix) || matrix.isComplex() || size.length > 3) {
      throw new BadInput(
          file
              + ": "
              + Words.quote(variable)
              + " is not a real matrix; for an ss object, save [A, B] = ssdata(sys) instead");
    }
    if (size.length == 2) {
      return page(matrix, 0);
    }
    return IntStream.range(0, size[2]).mapToObj(index -> page(matrix, index)).toList();
  }

  /** A single row of numbers is rather a list of 1 × 1 matrices. */
  private static boolean holdsPolynomials(Cell cell) {
    List<Array> items =
        IntStream.range(0, cell.getNumElements()).mapToObj(cell::<Array>get).toList();
    return items.stream().allMatch(item -> item.getNumRows() == 1)
        && (Math.min(cell.getNumRows(), cell.getNumCols()) > 1
            || items.stream().anyMatch(item -> item.getNumCols() > 1));
  }

  /** MATLAB stores by columns. */
  private static List<?> inRows(List<? extends List<?>> items, int rows) {
    return IntStream.range(0, rows)
        .mapToObj(
            i ->
                IntStream.iterate(i, at -> at < items.size(), at -> at + rows)
                    .mapToObj(at -> items.get(at).get(0))
                    .toList())
        .toList();
  }

  private static List<List<Double>> page(Matrix matrix, int index) {
    int rows = matrix.getDimensions()[0];
    int columns = matrix.getDimensions()[1];
    return IntStream.range(0, rows)
        .mapToObj(
            i ->
                IntStream.range(0, columns)
                    .mapToObj(
                        j ->
                            matrix instanceof Sparse
                                ? matrix.getDouble(i, j)
                                : matrix.getDouble(i + rows * (j + columns * index)))
                    .toList())
        .toList();
  }

  /**
   * Returns a MAT file of variables that are each a double[][], or a list of those: a cell array.
   */
  public static byte[] write(Map<String, Object> variables) {
    try (MatFile mat = Mat5.newMatFile()) {
      variables.forEach((name, value) -> mat.addArray(name, array(value)));
      // Compressing tiny matrices can make them larger.
      ByteBuffer buffer =
          ByteBuffer.allocate((int) (2 * mat.getUncompressedSerializedSize()) + 1024)
              .order(ByteOrder.nativeOrder());
      mat.writeTo(Sinks.wrap(buffer));
      return Arrays.copyOf(buffer.array(), buffer.position());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Array array(Object value) {
    if (value instanceof List<?> list) {
      Cell cell = Mat5.newCell(1, list.size());
      IntStream.range(0, list.size()).forEach(i -> cell.set(i, array(list.get(i))));
      return cell;
    }
    double[][] rows = (double[][]) value;
    Matrix matrix = Mat5.newMatrix(rows.length, rows.length == 0 ? 0 : rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        matrix.setDouble(i, j, rows[i][j]);
      }
    }
    return matrix;
  }
}
