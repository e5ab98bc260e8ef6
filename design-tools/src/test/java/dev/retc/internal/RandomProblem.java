package dev.retc.internal;

import dev.retc.core.Controller;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;

/** Seeded problems of every kind: stable or not, one input or several, boxes and polytopes. */
final class RandomProblem {
  static final String SEEDS = "dev.retc.internal.RandomProblem#seeds";

  final Random random;
  private final int n;
  private final int m;

  RandomProblem(int seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    n = 1 + random.nextInt(4);
    m = 1 + random.nextInt(random.nextBoolean() ? 1 : 3);
  }

  /** Run with -Dretc.seeds=5000 for a longer hunt. */
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("retc.seeds", 60));
  }

  Problem unconstrained() {
    SimpleMatrix a = new SimpleMatrix(n, n, true, numbers(n * n, random::nextGaussian));
    double radius =
        a.eig().getEigenvalues().stream()
            .mapToDouble(Complex_F64::getMagnitude)
            .max()
            .orElseThrow();
    int rate = 1 + random.nextInt(3);
    int cost = rate + random.nextInt(3 * rate + 1);
    int variant = 1 + random.nextInt(2);
    int shortest = variant == 1 ? (cost + rate - 1) / rate : 1;
    return Examples.parse(
        String.join(
            "\n",
            "plant.time = 'discrete'",
            "plant.A = " + Arrays.deepToString(a.scale(between(0.5, 1.5) / radius).toArray2()),
            "plant.B = " + matrix(n, m),
            "cost.Q = " + vector(n, () -> between(0.1, 10)),
            "cost.R = " + vector(m, () -> Math.pow(10, between(-2, 1))),
            "bucket = {rate = "
                + rate
                + ", cost = "
                + cost
                + ", size = "
                + (cost + random.nextInt(3 * cost))
                + "}",
            "controller.variant = " + variant,
            "controller.horizon = " + (shortest + random.nextInt(8 - shortest)),
            "controller.bucket_weight = "
                + (random.nextInt(3) == 0 ? Math.pow(10, between(-4, -1)) : 0),
            "initial.x = " + vector(n, random::nextGaussian)));
  }

  Problem constrained() {
    DoubleSupplier bound =
        () -> random.nextInt(6) == 0 ? Double.POSITIVE_INFINITY : between(0.5, 3);
    Problem boxed =
        unconstrained()
            .overridden(
                "constraints.x_min=" + vector(n, () -> -bound.getAsDouble()),
                "constraints.x_max=" + vector(n, bound),
                "constraints.u_min=" + vector(m, () -> -bound.getAsDouble() / 2),
                "constraints.u_max=" + vector(m, () -> bound.getAsDouble() / 2));
    if (random.nextInt(3) == 0) {
      boxed = boxed.overridden("constraints.du_max=" + vector(m, () -> between(0.2, 1)));
    }
    if (random.nextBoolean()) {
      return boxed;
    }
    return boxed.overridden(
        "constraints.Hx=" + matrix(3, n),
        "constraints.hx=" + vector(3, () -> between(1, 3)),
        "constraints.Hu=" + matrix(2, m),
        "constraints.hu=" + vector(2, () -> between(0.5, 2)));
  }

  State state(Problem problem) {
    double size = Math.pow(10, between(-1, 0.2));
    return new State(
        random.nextInt(12),
        random.nextInt((int) problem.bucket().size() + 1),
        numbers(n, () -> size * random.nextGaussian()),
        numbers(m, () -> size * random.nextGaussian() / 2));
  }

  /**
   * Starts at rest, and by the seed adds an observer, the delay, keep-alives and the noise term.
   */
  Problem withRealities(Problem problem, int seed) {
    List<String> keys =
        new ArrayList<>(List.of("initial.x=" + vector(n, () -> 0), "controller.bucket_weight=0"));
    keys.add("scenario.delay=" + (seed % 5 == 1 ? 2 + seed % 3 : seed % 2));
    if (seed % 3 == 0) {
      keys.add("plant.C=" + matrix(Math.max(m, 1 + random.nextInt(n)), n));
      keys.add("observer.offset_free=" + (seed % 9 < 6 && m <= n));
    }
    if (seed % 7 < 3) {
      keys.add("controller.expected_noise=1e-3");
    }
    if (seed % 11 < 6) {
      keys.add("controller.keep_alive=" + (problem.basePeriod() + random.nextInt(3)));
    }
    return problem.overridden(keys.toArray(String[]::new));
  }

  /**
   * Adds, each by its own chance, a work limit, σ, an ellipsoid, a dead time and the multi-step
   * form.
   */
  Problem withOptions(Problem problem) {
    return problem.overridden(
        Stream.of(
                "controller.work_limit=" + (1 << random.nextInt(12)),
                "controller.bucket_weight=1e-5",
                "terminal.set=ellipsoid",
                "plant.period=1\nplant.delay=1",
                "controller.multi_step=" + (problem.tuning().variant() == 1))
            .filter(keys -> random.nextInt(4) == 0)
            .flatMap(String::lines)
            .toArray(String[]::new));
  }

  /** Adds five setpoints of any size, reachable or not, at any of the first steps. */
  Problem withSetpoints(Problem problem, int steps) {
    return problem.overridden(
        "scenario.setpoint="
            + Stream.generate(
                    () -> {
                      double size = Math.pow(10, between(-1, 1.3));
                      return "{step=%s, y=%s}"
                          .formatted(
                              random.nextInt(steps),
                              vector(problem.outputs(), () -> size * random.nextGaussian()));
                    })
                .limit(5)
                .toList());
  }

  /** Returns the problem with a start that is only just feasible. */
  Problem startingAtTheEdge(Problem problem) {
    Controller controller = Design.of(problem).compile().newController();
    controller.setWorkLimit(Long.MAX_VALUE);
    State any = state(problem);
    long tokens = Math.max(any.tokens(), problem.bucket().cost());
    State start = atEdge(new State(0, tokens, any.x(), any.w()), controller, 0.9999);
    return problem.overridden(
        "initial.x=" + Arrays.toString(start.x()),
        "initial.u=" + Arrays.toString(start.w()),
        "initial.tokens=" + tokens);
  }

  /** Scales a state to the given share of the way from the origin to the edge of feasibility. */
  static State atEdge(State direction, Controller controller, double share) {
    double inside = 0;
    double outside = 100;
    for (int i = 0; i < 40; i++) {
      double middle = (inside + outside) / 2;
      if (direction.scaled(middle).solveWith(controller).status().hasPlan()) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return direction.scaled(share * inside);
  }

  private double between(double low, double high) {
    return low + (high - low) * random.nextDouble();
  }

  private static double[] numbers(int count, DoubleSupplier source) {
    return DoubleStream.generate(source).limit(count).toArray();
  }

  private static String vector(int length, DoubleSupplier source) {
    return Arrays.toString(numbers(length, source));
  }

  private String matrix(int rows, int columns) {
    return Stream.generate(() -> vector(columns, random::nextGaussian))
        .limit(rows)
        .toList()
        .toString();
  }
}
