package dev.retc.internal.host.loop;

/**
 * Learns which way an input moves an output, also under feedback. It fits Δy = a y + b u + c for
 * each dead time, and believes the b that stands out most. Allocates nothing once built.
 */
final class Influence {
  /** The dead times that are tried, in steps. */
  private static final int DELAYS = 20;

  /** A b counts once it is so many standard errors from 0. */
  private static final double CLEAR = 4;

  /** The inputs from the newest on, and for each the sums of u, u², u y and u Δy. */
  private final double[] past = new double[DELAYS];

  private final double[] sumU = new double[DELAYS];
  private final double[] sumUu = new double[DELAYS];
  private final double[] sumUy = new double[DELAYS];
  private final double[] sumUd = new double[DELAYS];

  private double count;
  private double sumY;
  private double sumYy;
  private double sumYd;
  private double sumD;
  private double sumDd;

  /** Takes a step in which the output went from y to y + change. y and u count from their start. */
  void add(double u, double y, double change) {
    System.arraycopy(past, 0, past, 1, DELAYS - 1);
    past[0] = u;
    for (int d = 0; d < DELAYS; d++) {
      sumU[d] += past[d];
      sumUu[d] += past[d] * past[d];
      sumUy[d] += past[d] * y;
      sumUd[d] += past[d] * change;
    }
    count++;
    sumY += y;
    sumYy += y * y;
    sumYd += y * change;
    sumD += change;
    sumDd += change * change;
  }

  /** 1 if a higher input raises the output, −1 if it lowers it, and 0 while that is not clear. */
  double sign() {
    double yy = sumYy - sumY * sumY / count;
    double yd = sumYd - sumY * sumD / count;
    double dd = sumDd - sumD * sumD / count - yd * yd / yy;
    double best = 0;
    for (int d = 0; d < DELAYS; d++) {
      // The correlation of u and Δy, with what y explains taken out of both. NaN is never best.
      double uy = sumUy[d] - sumU[d] * sumY / count;
      double uu = sumUu[d] - sumU[d] * sumU[d] / count - uy * uy / yy;
      double ud = sumUd[d] - sumU[d] * sumD / count - uy * yd / yy;
      double correlation = ud / Math.sqrt(uu * dd);
      best = Math.abs(correlation) > Math.abs(best) ? correlation : best;
    }
    return count * best * best > CLEAR * CLEAR * (1 - best * best) ? Math.signum(best) : 0;
  }
}
