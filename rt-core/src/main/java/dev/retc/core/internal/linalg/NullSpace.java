package dev.retc.core.internal.linalg;

import java.util.Arrays;

/**
 * An orthonormal basis of the directions that some equations leave free. An equation takes one out
 * by a Householder reflection, which amplifies no error. A variable gets its direction only when an
 * equation first has it, so equations early in the horizon work on a few short vectors.
 */
public final class NullSpace {
  private final Directions basis;

  /** Whether a variable has had its direction, or is to get none. */
  private final boolean[] seen;

  /** The normal in hand, in the basis. */
  private final double[] weights;

  private int count;
  private int firstUnseen;
  private int end;

  public NullSpace(int mostVariables) {
    basis = new Directions(mostVariables, mostVariables);
    seen = new boolean[mostVariables];
    weights = new double[Columns.padded(mostVariables)];
  }

  /** Leaves every variable free. */
  public void clear() {
    Arrays.fill(seen, false);
    count = 0;
    firstUnseen = 0;
    end = 0;
  }

  /** Takes out a variable that no equation has had yet. */
  public void fix(int variable) {
    seen[variable] = true;
  }

  public void copyFrom(NullSpace other) {
    count = other.count;
    firstUnseen = other.firstUnseen;
    end = other.end;
    System.arraycopy(other.seen, 0, seen, 0, seen.length);
    basis.copyFrom(other.basis, count);
  }

  /** The number of directions so far. */
  public int count() {
    return count;
  }

  /** Every direction, and every one that was taken out, is 0 from this entry on. */
  public int end() {
    return end;
  }

  /** Returns the directions as rows. */
  public Matrix toMatrix() {
    Matrix rows = new Matrix(count, end);
    for (int j = 0; j < count; j++) {
      System.arraycopy(basis.get(j), 0, rows.row(j), 0, end);
    }
    return rows;
  }

  /** Goes on from the rows of {@link #toMatrix}, before any equation. */
  public void adopt(Matrix rows) {
    count = rows.rows();
    end = rows.columns();
    firstUnseen = end;
    for (int j = 0; j < count; j++) {
      System.arraycopy(rows.row(j), 0, basis.cleared(j), 0, end);
    }
  }

  /**
   * Takes scale · normal in hand, writes its free part up to the new {@link #end}, and returns the
   * square of that. The normal is 0 from {@code length} on.
   */
  public double project(double[] normal, double scale, int length, double[] free) {
    double square = basis.dot(count, normal, scale, Math.min(length, end), weights);
    basis.combine(count, weights, free, end);
    for (int i = firstUnseen; i < length; i++) {
      if (!seen[i] && normal[i] != 0) {
        seen[i] = true;
        free[i] = scale * normal[i];
        square += free[i] * free[i];
        weights[count] = free[i];
        basis.cleared(count++)[i] = 1;
        end = Math.max(end, i + 1);
      }
      firstUnseen += firstUnseen == i && seen[i] ? 1 : 0;
    }
    return square;
  }

  /** Takes out the free part of the normal in hand, which has this norm. */
  public void remove(double[] free, double norm) {
    double[] reflector = basis.get(--count);
    if (count > 0) {
      double pivot = weights[count];
      double signed = Math.copySign(norm, pivot);
      for (int i = 0; i < end; i++) {
        reflector[i] = free[i] + signed * reflector[i];
      }
      basis.addOuter(count, weights, -1 / (signed * (signed + pivot)), reflector, end);
    }
  }

  /**
   * Adds the unit direction scale · v, which is orthogonal to the others. The normal in hand has
   * {@code weight} along it, which is added to its free part.
   */
  public void add(double[] v, double scale, double weight, double[] free) {
    double[] direction = basis.cleared(count);
    weights[count++] = weight;
    for (int i = 0; i < end; i++) {
      double entry = scale * v[i];
      direction[i] = entry;
      free[i] += weight * entry;
    }
  }
}
