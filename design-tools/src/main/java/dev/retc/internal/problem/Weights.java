package dev.retc.internal.problem;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/** Reads weights and covariances: a number (times I), a diagonal or a symmetric matrix. */
final class Weights {
  /** The asymmetry that printing a matrix with a few digits leaves. */
  private static final double ASYMMETRY = 1e-4;

  /** Eigenvalues of the matrix with a unit diagonal that count as zero. */
  private static final double ZERO = 1e-10;

  private Weights() {}

  static SimpleMatrix semiDefinite(Setting setting, int size, String thing) {
    SimpleMatrix weight = symmetric(setting, size, thing);
    if (Matrices.leastScaledEigenvalue(weight) < -ZERO) {
      throw setting.error(
          "is not positive semi-definite: it has a negative eigenvalue; check its signs, or give"
              + " its entries with more digits");
    }
    return weight;
  }

  static SimpleMatrix definite(Setting setting, int size, String thing) {
    SimpleMatrix weight = symmetric(setting, size, thing);
    if (!isDefinite(weight)) {
      throw setting.error(notDefinite(thing));
    }
    return weight;
  }

  static String notDefinite(String thing) {
    return "is not positive definite; give every " + thing + " a value above 0, however small";
  }

  static boolean isDefinite(SimpleMatrix weight) {
    return Matrices.leastScaledEigenvalue(weight) >= ZERO;
  }

  private static SimpleMatrix symmetric(Setting setting, int size, String thing) {
    SimpleMatrix given = setting.matrix();
    if (setting.value() instanceof Number) {
      return SimpleMatrix.identity(size).scale(setting.number());
    }
    if (given.isVector() && given.getNumElements() == size) {
      return SimpleMatrix.diag(Arrays.copyOf(given.getDDRM().data, size));
    }
    if (given.getNumRows() != size || given.getNumCols() != size) {
      throw setting.wrongShape(
          given,
          "write one number, a list of "
              + size
              + " (one for each "
              + thing
              + ")"
              + " or a "
              + size
              + " x "
              + size
              + " matrix");
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        double scale = Math.sqrt(Math.abs(given.get(i, i) * given.get(j, j)));
        if (Math.abs(given.get(i, j) - given.get(j, i)) > ASYMMETRY * scale) {
          throw setting.error(
              "is not symmetric: row "
                  + (i + 1)
                  + ", column "
                  + (j + 1)
                  + " is "
                  + Numbers.exact(given.get(i, j))
                  + " but its mirror is "
                  + Numbers.exact(given.get(j, i))
                  + "; make them equal");
        }
      }
    }
    return Matrices.symmetrised(given);
  }
}
