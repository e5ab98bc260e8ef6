package dev.retc.internal.problem;

import dev.retc.internal.io.Words;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * plant.num or plant.den as it was written: one polynomial, or rows with a polynomial or a number
 * for each entry.
 */
public record Polynomials(Setting setting) {
  /** A single row or column of numbers is one polynomial, unless the other key is a matrix. */
  boolean isMatrix() {
    return setting.isNested()
        && (rows().stream().anyMatch(Setting::isNested) || (height() > 1 && width() > 1));
  }

  int height() {
    return rows().size();
  }

  int width() {
    return rows().get(0).items().size();
  }

  private List<Setting> rows() {
    return setting.items().stream().map(setting::part).toList();
  }

  /** Returns the coefficients of one polynomial. */
  double[] single() {
    return coefficients(setting);
  }

  /** Returns those of each entry of a matrix of this shape. A flat list serves all entries. */
  double[][][] entries(int outputs, int columns) {
    double[][][] entries = new double[outputs][columns][];
    if (setting.isNested()
        && (height() != outputs
            || rows().stream().anyMatch(row -> row.items().size() != columns))) {
      throw setting.error(
          "needs %s of %s: a row for each output, with a list of coefficients for each input"
              .formatted(
                  Words.count(outputs, "row"), columns + (columns > 1 ? " entries" : " entry")));
    }
    for (int i = 0; i < outputs; i++) {
      Setting row = setting.isNested() ? rows().get(i) : setting;
      Arrays.setAll(
          entries[i], j -> coefficients(setting.isNested() ? row.part(row.items().get(j)) : row));
    }
    return entries;
  }

  private static double[] coefficients(Setting polynomial) {
    SimpleMatrix given = polynomial.matrix();
    if (given.getNumRows() > 1 && given.getNumCols() > 1) {
      throw polynomial.error("is nested too deeply; write each entry as a list like [10, 1]");
    }
    return given.getDDRM().data;
  }
}
