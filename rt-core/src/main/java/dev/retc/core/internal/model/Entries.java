package dev.retc.core.internal.model;

import dev.retc.core.TokenBucket;
import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import java.util.Map;
import java.util.TreeMap;

/** The named matrices and texts that define a controller, as a builder or a file gives them. */
public final class Entries {
  final Map<String, Matrix> matrices = new TreeMap<>();
  final Map<String, String> texts = new TreeMap<>();

  public Entries copy() {
    Entries copy = new Entries();
    copy.matrices.putAll(matrices);
    copy.texts.putAll(texts);
    return copy;
  }

  public void put(String name, Matrix matrix) {
    matrices.put(name, matrix);
  }

  /** Removes the matrices whose names match. */
  public void remove(String pattern) {
    matrices.keySet().removeIf(name -> name.matches(pattern));
  }

  public void put(String name, String text) {
    texts.put(name, text);
  }

  public boolean has(String name) {
    return matrices.containsKey(name);
  }

  public Matrix matrix(String name) {
    Matrix matrix = matrices.get(name);
    if (matrix == null) {
      throw new IllegalArgumentException(name + " is missing");
    }
    for (int i = 0; i < matrix.rows(); i++) {
      if (!Vectors.usable(matrix.row(i), matrix.columns())) {
        throw new IllegalArgumentException(name + " has an entry that is NaN or beyond 1e100");
      }
    }
    return matrix;
  }

  public Matrix matrix(String name, int rows, int columns) {
    Matrix matrix = matrix(name);
    if (matrix.rows() != rows || matrix.columns() != columns) {
      throw new IllegalArgumentException(
          "%s must be %s x %s, but is %s x %s"
              .formatted(name, rows, columns, matrix.rows(), matrix.columns()));
    }
    return matrix;
  }

  /** Returns a matrix with any number of rows. */
  Matrix withColumns(String name, int columns) {
    return matrix(name, matrix(name).rows(), columns);
  }

  /** Returns the rows [H h] of a set, and none if there is no such entry. */
  Matrix halfSpaces(String name, int dimension) {
    int rows = has(name) ? matrix(name).rows() : 0;
    return rows == 0 ? new Matrix(0, dimension + 1) : matrix(name, rows, dimension + 1);
  }

  /** Returns a vector as long as the fallback. */
  double[] vector(String name, double[] fallback) {
    return has(name) ? matrix(name, 1, fallback.length).row(0) : fallback;
  }

  /** Returns a number that is not negative. */
  public double number(String name, double fallback) {
    double number = has(name) ? matrix(name, 1, 1).row(0)[0] : fallback;
    if (number < 0) {
      throw new IllegalArgumentException(name + " must not be negative");
    }
    return number;
  }

  public String text(String name) {
    return texts.getOrDefault(name, "");
  }

  public Timetable timetable() {
    double[] bucket = matrix("bucket", 1, 3).row(0);
    return new Timetable(
        new TokenBucket((long) bucket[0], (long) bucket[1], (long) bucket[2]),
        (int) number("variant", 1),
        (int) number("horizon", 0),
        number("bucket weight", 0),
        number("send cost", 0),
        number("periodic", 0) != 0);
  }
}
