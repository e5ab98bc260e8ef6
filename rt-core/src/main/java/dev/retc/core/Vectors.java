package dev.retc.core;

/** Loops over the first {@code length} entries of arrays. None allocates. */
final class Vectors {
  /** Squares of larger numbers, times a weight, could overflow. */
  private static final double LARGEST = 1e100;

  private Vectors() {}

  static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** y ← y + factor · x. */
  static void add(double[] y, double factor, double[] x, int length) {
    for (int i = 0; i < length; i++) {
      y[i] += factor * x[i];
    }
  }

  static void scale(double[] y, double factor, int length) {
    for (int i = 0; i < length; i++) {
      y[i] *= factor;
    }
  }

  /** (a, b) ← (cos·a + sin·b, cos·b − sin·a) for the entries from {@code from} to {@code to}. */
  static void rotate(double[] a, double[] b, double cos, double sin, int from, int to) {
    for (int i = from; i < to; i++) {
      double first = a[i];
      a[i] = cos * first + sin * b[i];
      b[i] = cos * b[i] - sin * first;
    }
  }

  /** Returns whether v has the given length and only entries that one can compute with. */
  static boolean usable(double[] v, int length) {
    if (v == null || v.length != length) {
      return false;
    }
    for (double entry : v) {
      if (!(Math.abs(entry) <= LARGEST)) {
        return false;
      }
    }
    return true;
  }
}
