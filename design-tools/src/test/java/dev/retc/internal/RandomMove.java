package dev.retc.internal;

import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * A seeded long move with tight weights. The plant is stable, has an integrator, or is a chain of
 * integrators and lags. Some have rate limits, and some a setpoint on an input's or a state's
 * bound.
 */
final class RandomMove {
  private final Random random;
  private final int n;
  private final int m;

  private RandomMove(int seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    n = 1 + random.nextInt(4);
    m = Math.min(n, 1 + random.nextInt(3));
  }

  static Problem of(int seed) {
    return new RandomMove(seed).problem(seed % 3);
  }

  private Problem problem(int kind) {
    SimpleMatrix a = kind == 2 ? chain() : stable(n - kind);
    SimpleMatrix b =
        kind == 2
            ? SimpleMatrix.identity(n).cols(n - m, n)
            : new SimpleMatrix(n, m, true, gaussian(n * m));
    int period = 2 + random.nextInt(3);
    double[] limits = logUniform(m, -0.3, 0.3);
    Problem problem =
        Examples.parse(
            String.join(
                "\n",
                "plant.time = 'continuous'",
                "plant.period = " + logUniform(1, -1.7, -0.8)[0],
                "plant.A = " + Arrays.deepToString(a.toArray2()),
                "plant.B = " + Arrays.deepToString(b.toArray2()),
                "cost.Q = " + Arrays.toString(logUniform(n, -1, 3)),
                "cost.R = " + Arrays.toString(logUniform(m, -4, -1)),
                "constraints.u_min = " + scaled(limits, -1),
                "constraints.u_max = " + scaled(limits, 1),
                random.nextInt(3) == 0
                    ? "constraints.du_max = " + scaled(limits, random.nextDouble(0.1, 0.5))
                    : "",
                "bucket = {rate = 1, cost = %s, size = %s}".formatted(period, 3 * period),
                "controller.horizon = " + 3 * period));
    double[] steady = steadyState(a, b, limits);
    problem = problem.overridden("scenario.setpoint=[{step=0, y=" + Arrays.toString(steady) + "}]");
    if (random.nextBoolean()) {
      return problem;
    }
    double[] bounds = new double[n];
    Arrays.fill(bounds, Double.POSITIVE_INFINITY);
    int i = random.nextInt(n);
    bounds[i] = Math.abs(steady[i]) > 1e-3 ? Math.abs(steady[i]) : random.nextDouble(0.3, 2);
    return problem.overridden(
        "constraints.x_min=" + scaled(bounds, -1), "constraints.x_max=" + scaled(bounds, 1));
  }

  /** Is stable in its last states, and any before those integrate them. */
  private SimpleMatrix stable(int states) {
    SimpleMatrix a = new SimpleMatrix(n, n, true, gaussian(n * n));
    if (states < n) {
      a.setColumn(0, 0, new double[n]);
    }
    if (states > 0) {
      SimpleMatrix block = a.extractMatrix(n - states, n, n - states, n);
      double fastest =
          block.eig().getEigenvalues().stream().mapToDouble(pole -> pole.real).max().orElseThrow();
      a.insertIntoThis(
          n - states,
          n - states,
          block.plus(-fastest - random.nextDouble(0.1, 1), SimpleMatrix.identity(states)));
    }
    return a;
  }

  private SimpleMatrix chain() {
    SimpleMatrix a = new SimpleMatrix(n, n);
    for (int i = 1; i < n; i++) {
      a.set(i - 1, i, 1);
      a.set(i, i, random.nextBoolean() ? 0 : -random.nextDouble());
    }
    return a;
  }

  /** It is up to 16 away, or else takes 60 % or all of an input. */
  private double[] steadyState(SimpleMatrix a, SimpleMatrix b, double[] limits) {
    SimpleMatrix z =
        a.concatColumns(b).svd().nullSpace().cols(0, m).mult(new SimpleMatrix(gaussian(m)));
    double used =
        IntStream.range(0, m)
            .mapToDouble(q -> Math.abs(z.get(n + q)) / limits[q])
            .max()
            .orElseThrow();
    double factor =
        Math.min((random.nextBoolean() ? 0.6 : 1) / used, logUniform(1, 0, 1.2)[0] / z.normF());
    return z.rows(0, n).scale(factor).getDDRM().data;
  }

  private double[] gaussian(int count) {
    return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
  }

  private double[] logUniform(int count, double low, double high) {
    return random.doubles(count, low, high).map(power -> Math.pow(10, power)).toArray();
  }

  private static String scaled(double[] v, double factor) {
    return Arrays.toString(Arrays.stream(v).map(entry -> factor * entry).toArray());
  }
}
