package dev.retc.core.internal.linalg;

/**
 * A few short vectors, worked on four at a time. At these lengths starting a loop costs more than
 * running it, so fewer and wider loops are what is fast.
 */
public final class Directions {
  private final double[][] vectors;

  public Directions(int capacity, int length) {
    vectors = new double[Columns.padded(capacity)][length];
  }

  public double[] get(int j) {
    return vectors[j];
  }

  /** Moves vector 0 behind the next {@code count}. */
  public void moveFirstTo(int count) {
    double[] first = vectors[0];
    System.arraycopy(vectors, 1, vectors, 0, count);
    vectors[count] = first;
  }

  /** products[j] ← vector j · v, for j below {@code count}, and 0 up to its padding. */
  public void dot(int count, double[] v, int length, double[] products) {
    for (int j = 0; j < count; j += 4) {
      double[] a = vectors[j];
      double[] b = vectors[j + 1];
      double[] c = vectors[j + 2];
      double[] d = vectors[j + 3];
      double sumA = 0;
      double sumB = 0;
      double sumC = 0;
      double sumD = 0;
      for (int i = 0; i < length; i++) {
        sumA += a[i] * v[i];
        sumB += b[i] * v[i];
        sumC += c[i] * v[i];
        sumD += d[i] * v[i];
      }
      products[j] = sumA;
      products[j + 1] = j + 1 < count ? sumB : 0;
      products[j + 2] = j + 2 < count ? sumC : 0;
      products[j + 3] = j + 3 < count ? sumD : 0;
    }
  }

  /** y ← keep · y + sign · Σ weights[j] · vector j, with weights as {@link #dot} pads them. */
  public void combine(
      int count, double[] weights, double sign, double keep, double[] y, int length) {
    for (int j = 0; j == 0 || j < count; j += 4) {
      double[] a = vectors[j];
      double[] b = vectors[j + 1];
      double[] c = vectors[j + 2];
      double[] d = vectors[j + 3];
      double scale = count == 0 ? 0 : sign;
      double wa = scale * weights[j];
      double wb = scale * weights[j + 1];
      double wc = scale * weights[j + 2];
      double wd = scale * weights[j + 3];
      double old = j == 0 ? keep : 1;
      for (int i = 0; i < length; i++) {
        y[i] = old * y[i] + ((wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]));
      }
    }
  }

  /** vector j ← vector j + scale · weights[j] · v. */
  void addOuter(int count, double[] weights, double scale, double[] v, int length) {
    for (int j = 0; j < count; j += 4) {
      double[] a = vectors[j];
      double[] b = vectors[j + 1];
      double[] c = vectors[j + 2];
      double[] d = vectors[j + 3];
      double wa = scale * weights[j];
      double wb = scale * weights[j + 1];
      double wc = scale * weights[j + 2];
      double wd = scale * weights[j + 3];
      for (int i = 0; i < length; i++) {
        double entry = v[i];
        a[i] += wa * entry;
        b[i] += wb * entry;
        c[i] += wc * entry;
        d[i] += wd * entry;
      }
    }
  }
}
